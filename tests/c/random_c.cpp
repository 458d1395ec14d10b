#include "tests/c/random_c.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <fmt/format.h>

#include "generators/rng.hpp"

namespace imp {
namespace {

constexpr const char* kChanged = "int w0 = 1, w1 = 0, w2 = -1, w3 = 2;\n";
constexpr const char* kSumOfChanged = "w0 + 3 * w1 + 9 * w2 + 27 * w3";

class CWriter {
 public:
  CWriter(std::uint64_t seed, std::string prefix) : rng_(seed), prefix_(std::move(prefix)) {}

  std::string file() {
    std::string text =
        "#include <limits.h>\n" + with("# define @N <e>\n#define @M @N * 2 - \\\n 1\n");
    has_macros_ = true;
    text +=
        with(rng_.coin() ? "#if 0\n' junk\n#elif defined(@N) && !defined @Q\n" : "#ifndef @Q\n");
    text += with("static int @g = <n>, @h;\n#else\nint @g = 77, @h = 78;\n#endif\t\n");
    text += with("typedef int @t; const @t @k = <n>;\nint @unused(char *s) { return s[0]; }\n");
    for (std::size_t i = rng_.below(3); i > 0; --i) text += function();
    variables_ = {prefix_ + "g", prefix_ + "h", "a", "b"};
    returns_value_ = true;
    text +=
        with("int @f(int a, int b, char **unused) {\n(void)unused;\n") + kChanged + statements(3);
    text += std::string("return ") + kSumOfChanged;
    for (const std::string& x : variables_)
      text += fmt::format(" + {} * {}", x, 3 + (2 * rng_.below(40)));
    return text + ";\n}\n";
  }

 private:
  struct Callee {
    std::string name;
    bool has_value;
  };

  /// `@` is the prefix, and `<x>` a part of the kind x.
  std::string with(std::string_view pattern, int depth = 0) {
    std::string text;
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      if (pattern[i] == '<' && i + 2 < pattern.size() && pattern[i + 2] == '>') {
        text += part(pattern[i + 1], depth);
        i += 2;
      } else {
        text += pattern[i] == '@' ? prefix_ : std::string(1, pattern[i]);
      }
    }
    return text;
  }

  std::string part(char kind, int depth) {
    switch (kind) {
      case 'e': return expression(depth - 1);
      case 'v': return rng_.pick(variables_);
      // To change any variable inside an expression is mostly undefined, so a few serve in turn.
      case 'w':
        return rng_.percent(8) ? rng_.pick(variables_) : "w" + std::to_string(changes_++ % 4);
      case 'n': return literal();
      case 's': return statement(depth - 1);
      case 'b': return block(depth - 1);
      default: return loop_body(depth - 1);
    }
  }

  std::string literal() {
    return rng_.percent(75)
               ? std::to_string(rng_.below(8))
               : rng_.pick(std::array{"010", "0x1F", "'a'", "'\\n'", "INT_MAX", "INT_MIN",
                                      "(1 << 4)", "1000003", "2147483647", "-7"});
  }

  // Brackets are left out freely, so the text may group otherwise than it was built.
  std::string expression(int depth) {
    if (depth <= 0 || rng_.percent(15)) {
      if (variables_.empty() || rng_.percent(30)) return literal();
      return with(has_macros_ && rng_.percent(10) ? rng_.pick(std::array{"@N", "@M", "@k"})
                                                  : "<v>");
    }
    if (const Callee* const callee = callees_.empty() ? nullptr : &rng_.pick(callees_);
        callee != nullptr && callee->has_value && rng_.percent(5))
      return with(callee->name + "(<e>, <e>)", depth);
    if (rng_.percent(7))
      return with(rng_.pick(std::array{"<w>++", "<w>--", "++<w>", "--<w>", "(<w> = <e>)",
                                       "(<w> += <e>)", "(<w>--, <e>)"}),
                  depth);
    return with(rng_.pick(std::array{"<e> + <e>",
                                     "<e> - <e>",
                                     "<e> * <e>",
                                     "(<e>)",
                                     "(<e>)",
                                     "<e> / 3",
                                     "<e> % -4",
                                     "<e> / ((<e>) % 5 + 7)",
                                     "<e> < <e>",
                                     "<e> <= <e>",
                                     "<e> > <e>",
                                     "<e> >= <e>",
                                     "<e> == <e>",
                                     "<e> != <e>",
                                     "<e> && <e>",
                                     "<e> || <e>",
                                     "!<e>",
                                     "- <e>",
                                     "+ <e>",
                                     "<e> ? <e> : <e>",
                                     "(int)<e>",
                                     "abs(<e>)",
                                     "(!(<e>) & (<v> > 1))",
                                     "((<v> < 2) | !(<e>))"}),
                depth);
  }

  std::string statements(int depth) {
    std::string text;
    std::vector<std::string> declared = {"a", "b"};
    for (std::size_t i = 1 + rng_.below(4); i > 0; --i) {
      const std::string name = rng_.pick(std::array{"x", "y", "end", "tmp", "x2", "returned"});
      if (!rng_.percent(35) || std::ranges::count(declared, name) > 0) {
        text += statement(depth) + "\n";
        continue;
      }
      // Its own name is in scope in its initial value.
      const std::vector<std::string> outer = variables_;
      std::erase(variables_, name);
      const std::string value = expression(2);
      variables_ = outer;
      text += with(rng_.coin() ? "int " : "@t ") + name;
      if (rng_.coin()) text += "; " + name;
      text += " = " + value + ";\n";
      variables_.push_back(declared.emplace_back(name));
    }
    return text;
  }

  std::string block(int depth) {
    const std::size_t visible = variables_.size();
    std::string text = "{\n" + statements(depth) + "}";
    variables_.resize(visible);
    return text;
  }

  std::string loop_body(int depth) {
    ++loops_;
    std::string text = rng_.percent(80) ? block(depth) : statement(depth);
    --loops_;
    return text;
  }

  std::string jump() {
    if (loops_ > 0 && rng_.percent(75)) return rng_.coin() ? "break;" : "continue;";
    if (rng_.percent(12))
      return with(rng_.pick(std::array{"abort();", "exit(<e>);", "assert(<e>);"}), 2);
    return returns_value_ ? with("return <e>;", 3) : "return;";
  }

  std::string statement(int depth) {
    if (rng_.percent(18)) return with("if (<e>) ", 3) + jump();
    if (!callees_.empty() && rng_.percent(12))
      return with(rng_.pick(callees_).name + "(<e>, <e>);", 2);
    if (depth <= 0 || rng_.percent(45))
      return with(
          rng_.pick(std::array{"<v> = <e>;", "<v> = <e>;", "<v> += <e>;", "<v> -= <e>;",
                               "<v> *= <e>;", "<v> /= 2;", "<v> %= 9;", "<v>++; // \\\n <v>++;\n",
                               "--<v> /* ; */;", "<e>;", ";", "<v> = <v> = <e>;"}),
          4);
    // The counter of a loop is named by its depth, and nothing else changes it.
    std::string pattern = rng_.pick(std::array{
        "if (<e>) <s>", "if (<e>) <s> else <s>", "if (<e>) <b> else <b>", "<b>",
        "for (int # = 0; # < 4; #++) <l>", "for (int # = 3; # && (<e>); #--, <v>++) <l>",
        "{ int # = 0; while (#++ < 3) <l> }", "{ int # = 0; do <l> while (++# < 3 && (<e>)); }",
        "{ int # = 0; for (;;) { <v> += 2; if (#++ > 2) break; <l> } }",
        "{ int # = 0; while (1) { if (# == 3) break; #++; <l> } }", "do <l> while (0);"});
    for (std::size_t at = 0; (at = pattern.find('#')) != std::string::npos;)
      pattern.replace(at, 1, "i" + std::to_string(depth));
    return with(pattern, depth);
  }

  std::string function() {
    const Callee callee{prefix_ + "c" + std::to_string(callees_.size()), rng_.percent(75)};
    returns_value_ = callee.has_value;
    variables_ = {"a", "b"};
    if (rng_.percent(25)) variables_.push_back(prefix_ + "h");
    std::string text = fmt::format("static {} {}(int a, signed b) {{\n",
                                   callee.has_value ? "int" : "void", callee.name);
    text += kChanged + statements(2);
    text +=
        callee.has_value ? with(std::string("return ") + kSumOfChanged + " + (a, b);\n}\n") : "}\n";
    callees_.push_back(callee);
    return text;
  }

  Rng rng_;
  std::string prefix_;
  std::vector<std::string> variables_;
  std::vector<Callee> callees_;
  std::size_t loops_ = 0;
  std::size_t changes_ = 0;
  bool returns_value_ = false;
  bool has_macros_ = false;
};

}  // namespace

std::string random_c(std::uint64_t seed, const std::string& prefix) {
  return CWriter(seed, prefix).file();
}

}  // namespace imp
