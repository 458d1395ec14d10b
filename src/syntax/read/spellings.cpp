#include "src/syntax/read/spellings.hpp"

#include <array>

namespace imp {
namespace {

constexpr Spelling binary(std::string_view text, Op op) { return {text, Tok::binary, op}; }

// clang-format off
constexpr auto kSymbols = std::to_array<Spelling>({
    {":=", Tok::becomes}, {"::=", Tok::becomes},
    {";;", Tok::semicolon}, {";", Tok::semicolon},
    {"(", Tok::open_paren}, {")", Tok::close_paren},
    {"++", Tok::step, Op::add},
    {"+=", Tok::update, Op::add}, {"-=", Tok::update, Op::sub},
    {"*=", Tok::update, Op::mul}, {"%=", Tok::update, Op::mod},
    binary("+", Op::add), binary("*", Op::mul), binary("%", Op::mod),
    {"->>", Tok::entails}, binary("->", Op::implies), binary("-", Op::sub),
    binary("==>", Op::implies), binary("==", Op::eq), binary("=>", Op::implies),
    binary("=?", Op::eq), binary("=<", Op::le), binary("=", Op::eq),
    {"<{", Tok::open_quote}, binary("<=?", Op::le), binary("<=", Op::le), binary("<>", Op::ne),
    binary("<?", Op::lt), binary("<", Op::lt),
    binary(">=", Op::ge), binary(">", Op::gt),
    {"{", Tok::open_brace}, {"}>", Tok::close_quote}, {"}", Tok::close_brace},
    binary("/\\", Op::and_), binary("/=", Op::ne), binary("/", Op::div),
    binary("!=", Op::ne), {"!", Tok::not_}, binary("~=", Op::ne), {"~", Tok::not_},
    binary("&&", Op::and_), binary("&", Op::and_),
    binary("||", Op::or_), binary("|", Op::or_), binary("\\/", Op::or_),
    {"[", Tok::open_square}, {"]", Tok::close_square},
    {",", Tok::comma}, {":", Tok::colon}, {".", Tok::period},

    {"≔", Tok::becomes}, {"←", Tok::becomes},
    {"¬", Tok::not_}, binary("∧", Op::and_), binary("∨", Op::or_),
    binary("⇒", Op::implies), binary("→", Op::implies), binary("⟹", Op::implies),
    binary("≤", Op::le), binary("⩽", Op::le), binary("≦", Op::le), binary("≠", Op::ne),
    binary("≥", Op::ge), binary("⩾", Op::ge), binary("≧", Op::ge),
    binary("×", Op::mul), binary("·", Op::mul), binary("⋅", Op::mul), binary("∗", Op::mul),
    binary("⋆", Op::mul), binary("÷", Op::div),
    binary("−", Op::sub), binary("–", Op::sub), binary("‐", Op::sub), binary("‑", Op::sub),
    {"⦃", Tok::open_square}, {"⦄", Tok::close_square},
});

constexpr auto kCanonicalWords = std::to_array<Spelling>({
    {"skip", Tok::skip},
    {"if", Tok::if_}, {"then", Tok::then}, {"else", Tok::else_}, {"end", Tok::end},
    {"while", Tok::while_}, {"do", Tok::do_}, {"done", Tok::end_while},
    {"invariant", Tok::invariant}, {"variant", Tok::variant},
    {"assert", Tok::assert_}, {"predicate", Tok::predicate},
    {"true", Tok::true_}, {"false", Tok::false_},
    {"not", Tok::not_}, binary("and", Op::and_), binary("or", Op::or_),
});

constexpr auto kDialectWords = std::to_array<Spelling>({
    {"test", Tok::if_}, {"ifb", Tok::if_},
    {"elif", Tok::else_if}, {"elsif", Tok::else_if}, {"elseif", Tok::else_if},
    {"fi", Tok::end_if}, {"endif", Tok::end_if},
    {"od", Tok::end_while}, {"endwhile", Tok::end_while},
    {"for", Tok::for_}, {"endfor", Tok::end_while},
    {"begin", Tok::begin},
    {"inv", Tok::invariant}, {"decreases", Tok::variant},
    {"print", Tok::print},
    {"assume", Tok::assume},
    {"int", Tok::int_}, {"var", Tok::int_}, {"variables", Tok::variables}, {"in", Tok::in},
    binary("mod", Op::mod), binary("div", Op::div),
});
// clang-format on

}  // namespace

std::span<const Spelling> symbols() { return kSymbols; }
std::span<const Spelling> canonical_words() { return kCanonicalWords; }
std::span<const Spelling> dialect_words() { return kDialectWords; }

}  // namespace imp
