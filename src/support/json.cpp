#include "src/support/json.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>

#include <nlohmann/json.hpp>

#include "src/support/error.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// A sequence nests in JSON, so this bounds its length too.
constexpr std::size_t kMaxJsonDepth = 200'000;

bool is_long_integer(std::string_view number) {
  std::int64_t word = 0;
  const auto [end, error] = std::from_chars(number.begin(), number.end(), word);
  return error == std::errc::result_out_of_range && end == number.end();
}

/// `text` with quotes around each long integer, which the library would round to a double.
std::string quote_long_integers(std::string_view text) {
  std::string result;
  std::size_t depth = 0;
  for (std::size_t i = 0, end = 0; i < text.size(); i = end) {
    end = i + 1;
    if (text[i] == '"') {
      while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2U : 1U;
      ++end;
    } else if (text[i] == '[' || text[i] == '{') {
      if (++depth > kMaxJsonDepth) throw InputError("the JSON is nested too deeply");
    } else if (text[i] == ']' || text[i] == '}') {
      depth -= std::min<std::size_t>(depth, 1);
    } else if (text[i] == '-' || (text[i] >= '0' && text[i] <= '9')) {
      end = std::min(text.find_first_not_of("0123456789.eE+-", i), text.size());
      if (const std::string_view number = text.substr(i, end - i); is_long_integer(number)) {
        result.append("\"").append(number) += '"';
        continue;
      }
    }
    result += text.substr(i, end - i);
  }
  return result;
}

/// `value` down to `depth` levels and a few elements each, so that quoting it is cheap.
Json outline(const Json& value, int depth) {
  if (!value.is_structured()) return value;
  if (depth == 0) return "...";
  Json result(value.type());
  for (auto item = value.begin(); item != value.end() && result.size() < 6; ++item) {
    (value.is_array() ? result.emplace_back() : result[item.key()]) = outline(*item, depth - 1);
  }
  return result;
}

}  // namespace

Json parse_json(std::string_view text) {
  try {
    return Json::parse(quote_long_integers(text));
  } catch (const Json::exception& error) {
    const std::string_view what = error.what();
    throw InputError("not JSON: " + abbreviated(what.substr(what.find(' ') + 1), 200));
  }
}

std::string dump(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string excerpt(const Json& value) { return abbreviated(dump(outline(value, 3)), 120); }

}  // namespace imp
