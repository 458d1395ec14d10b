#include "properties/oracles/forms.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "src/support/text.hpp"

namespace imp {
namespace {

using Row = std::vector<std::string_view>;

std::vector<Row> rows_of(std::string_view table) {
  constexpr std::string_view kBar = " │ ";
  std::vector<Row> rows;
  while (!table.empty()) {
    std::string_view line = table.substr(0, table.find('\n'));
    table.remove_prefix(line.size() + 1);
    if (line.empty() || line.starts_with("%%")) continue;
    Row& row = rows.emplace_back();
    do {
      row.push_back(line.substr(0, line.find(kBar)));
      line.remove_prefix(row.back().size());
    } while (take_prefix(line, kBar));
    row.resize(3);
  }
  return rows;
}

bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80; }

/// Fills each hole in the same way in a text and in its canonical form.
class Holes {
 public:
  explicit Holes(Rng& rng) : rng_(rng) {}

  Wording fill(std::string_view text, std::string_view canonical, std::string_view remark) {
    constexpr auto kOpenings = std::to_array<std::string_view>(
        {"", "", "\n\n", "// Größe ≤ 3\n", "/* one\n   two */\n", "# café\n"});
    Wording wording{std::string(rng_.pick(kOpenings)), "", std::string(remark), ""};
    while (!text.empty()) {
      if (take_prefix(text, "‸")) {
        wording.place = place_after(wording.text);
      } else {
        wording.text += next_piece(text).first;
      }
    }
    while (!canonical.empty()) wording.canonical += next_piece(canonical).second;
    return wording;
  }

 private:
  using Piece = std::pair<std::string, std::string>;  // As written, and in canonical form.

  static std::string place_after(std::string_view text) {
    const std::string_view line = text.substr(text.rfind('\n') + 1);
    return fmt::format("{}:{}", 1 + std::ranges::count(text, '\n'),
                       1 + std::ranges::count_if(line, std::not_fn(is_continuation)));
  }

  Piece next_piece(std::string_view& form) {
    if (take_prefix(form, "⏎")) return {"\n", "\n"};
    if (take_prefix(form, "⇥")) return {"\t", "\t"};
    const bool is_hole = take_prefix(form, "$");
    const char c = form[0];
    form.remove_prefix(1);
    if (!is_hole) return {{c}, {c}};
    if (!filled_.contains(c)) filled_[c] = draw(c);
    return filled_[c];
  }

  Piece draw(char hole) {
    const auto is = [&](std::string_view kind) { return kind.find(hole) != std::string::npos; };
    if (is("cdgst")) return statement(is("st") ? " = " : " := ");
    if (is("efbpq")) {
      const std::string text = is("ef") ? expression(2) : test();
      return {text, "(" + text + ")"};
    }
    constexpr auto kEndings = std::to_array<std::string_view>({"", "", "1", "_old", "'", "é"});
    const std::string word = hole == 'n' ? number() : hole + std::string(rng_.pick(kEndings));
    return {word, word};
  }

  std::string number() { return std::to_string(rng_.between(1, 99)); }

  /// It begins with a name or a number, so that it cannot continue what stands before it.
  std::string expression(int depth) {
    std::string text = rng_.coin() ? number() : std::string(1, rng_.pick(std::string_view("akm")));
    if (depth == 0 || rng_.coin()) return text;
    text += fmt::format(" {} ", rng_.pick(std::string_view("+-*/%")));
    return text + (rng_.percent(25) ? "(" + expression(depth - 1) + ")" : expression(depth - 1));
  }

  std::string test() {
    std::string text = expression(1);
    text += rng_.pick(std::array{" < ", " <= ", " == ", " != ", " > "});
    text += expression(1);
    if (!rng_.percent(25)) return text;
    text += rng_.coin() ? " and " : " || ";
    return text + test();
  }

  /// One that says `:=` in a dialect of `:=` is never short for anything.
  Piece statement(std::string_view becomes) {
    const char x = rng_.pick(std::string_view("uvw"));
    const std::string e = expression(1);
    if (becomes == " = " && rng_.percent(20))
      return {fmt::format("{} *= {}", x, e), fmt::format("{0} := {0} * ({1})", x, e)};
    return {fmt::format("{}{}{}", x, becomes, e), fmt::format("{} := {}", x, e)};
  }

  Rng& rng_;
  std::map<char, Piece> filled_;
};

/// Of valid UTF-8, all of which lie below U+10000.
std::u32string code_points(std::string_view text) {
  std::u32string points;
  for (const char c : text) {
    const auto byte = char32_t{static_cast<unsigned char>(c)};
    if (is_continuation(c)) {
      points.back() = (points.back() << 6U) | (byte & 0x3FU);
    } else {
      points += byte < 0x80 ? byte : byte & (byte < 0xE0 ? 0x1FU : 0x0FU);
    }
  }
  return points;
}

std::string in_units(std::u32string_view points, unsigned width, bool is_big_endian) {
  std::string bytes;
  for (const char32_t c : points) {
    for (unsigned i = 0; i < width; ++i)
      bytes += char(c >> (8 * (is_big_endian ? width - 1 - i : i)));
  }
  return bytes;
}

}  // namespace

Wording readable_text(Rng& rng) {
  static const std::vector<Row> rows = rows_of(table_of_forms("readable"));
  const Row& row = rng.pick(rows);
  return Holes(rng).fill(row[0], row[1], row[2]);
}

Wording refused_text(Rng& rng) {
  static const std::vector<Row> rows = rows_of(table_of_forms("refused"));
  const Row& row = rng.pick(rows);
  return Holes(rng).fill(row[0], "", row[1]);
}

std::string saved_by_an_editor(Rng& rng, std::string_view text) {
  const std::string_view line_end =
      rng.pick(std::array{"\n", "\n", "\n", "\r\n", "\r\n", "\r", "\u0085", "\u2028", "\u2029"});
  std::string utf8;
  for (const char c : text) utf8 += c == '\n' ? line_end : std::string_view(&c, 1);
  if (rng.percent(5)) utf8 += '\x1A';  // The end-of-file mark of DOS.
  if (rng.percent(60)) return (rng.percent(20) ? "\uFEFF" : "") + utf8;

  const std::u32string points = code_points(utf8);
  const auto fits_latin_1 = [](char32_t c) { return c < 0x80 || (c >= 0xA0 && c <= 0xFF); };
  const bool is_latin = std::ranges::all_of(points, fits_latin_1);
  if (is_latin && rng.coin()) return in_units(points, 1, false);
  const unsigned width = rng.percent(70) ? 2 : 4;
  const bool is_marked = width == 4 || !is_latin || rng.coin();
  return in_units((is_marked ? U"\uFEFF" : U"") + points, width, rng.coin());
}

}  // namespace imp
