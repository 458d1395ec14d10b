#include "track/fields.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "src/support/error.hpp"

namespace imp::track {
namespace {

/// Far beyond any measurement, and far from overflow in any sum or product of a few.
constexpr double kLargest = 1e18;

[[noreturn]] void mistyped(const char* key, const char* wanted, const Json& found) {
  throw InputError(fmt::format("\"{}\" should be {}, but is {}", key, wanted, excerpt(found)));
}

const Json& field_like(const Json& object, const char* key, const Json& absent,
                       const char* wanted) {
  if (!object.is_object()) throw InputError("expected an object, found " + excerpt(object));
  const auto found = object.find(key);
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): no caller passes a temporary
  if (found == object.end() || found->is_null()) return absent;
  if (found->type() != absent.type() && !(found->is_number() && absent.is_number()))
    mistyped(key, wanted, *found);
  return *found;
}

double magnitude(const Json& value, const char* key, const char* wanted) {
  if (!value.is_number() || value.get<double>() < 0 || value.get<double>() > kLargest)
    mistyped(key, wanted, value);
  return value.get<double>();
}

}  // namespace

std::string text_field(const Json& object, const char* key) {
  const Json absent = "";
  return field_like(object, key, absent, "a string").get<std::string>();
}

std::uint64_t count_field(const Json& object, const char* key) {
  const Json absent = 0;
  return std::uint64_t(magnitude(field_like(object, key, absent, "a count"), key, "a count"));
}

bool flag_field(const Json& object, const char* key) {
  const Json absent = false;
  return field_like(object, key, absent, "true or false").get<bool>();
}

const Json& list_field(const Json& object, const char* key) {
  static const Json absent = Json::array();
  return field_like(object, key, absent, "a list");
}

const Json& object_field(const Json& object, const char* key) {
  static const Json absent = Json::object();
  return field_like(object, key, absent, "an object");
}

double read_time(const Json& value, const char* key) { return magnitude(value, key, "a time"); }

}  // namespace imp::track
