#include "harness/check/check.hpp"

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "harness/library/convert.hpp"
#include "harness/library/guards.hpp"
#include "harness/library/settings.hpp"
#include "harness/library/subjects.hpp"
#include "harness/report/text_report.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

impcheck::Result result_of(const Report& report) {
  impcheck::Result result{to_public(report.status()), "", std::nullopt};
  for (const PropertyResult& property : report.results) {
    result.report += result_line(property) + "\n";
    if (!result.counterexample && !property.counterexamples.empty())
      result.counterexample =
          to_public(read_saved_case({"case", property.counterexamples[0].saved_case}).c);
    for (const Unexplained& event : property.unexplained) result.report += printable(event.source);
  }
  result.report += closing_text(report);
  return result;
}

impcheck::Result check_subject(std::unique_ptr<Subject> subject, const impcheck::Options& options,
                               const std::string& arguments) {
  CheckRequest request = request_of(options, arguments);
  add_saved_cases(request, options, subject->properties());
  subject = options.isolate ? isolated(std::move(subject), options.timeout.count())
                            : watched(std::move(subject));
  return result_of(run_check(*subject, request));
}

}  // namespace
}  // namespace imp

namespace impcheck {

Result check(const Implementation& implementation, const Options& options) {
  return imp::check_subject(imp::implementation_subject(implementation, options),
                            imp::overridden(options), "");
}

Result check(const std::function<Verdict(const Case&)>& property, const Options& options) {
  return detail::check(
      "your.property", [&](const Case& c) { return detail::Judgement{property(c)}; }, options, "");
}

Result detail::check(const std::string& name, const Body& body, const Options& options,
                     const std::string& arguments) {
  return imp::check_subject(imp::property_subject(name, body, options), imp::overridden(options),
                            arguments);
}

}  // namespace impcheck
