#include "harness/subject/subject.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "harness/subject/outside.hpp"
#include "harness/subject/protocol.hpp"
#include "src/support/stopwatch.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// One process of a subject. It is started when it is needed, and so again after it has failed.
class Subject {
 public:
  Subject(std::string command, Model model, double seconds)
      : timeout(seconds), command_(std::move(command)), model_(model) {}
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;

  // The end of its input lets it finish in good order, and write its coverage, say.
  ~Subject() {
    constexpr double kFarewellSeconds = 0.5;
    try {
      if (process_) process_->await_end(kFarewellSeconds);
    } catch (const Interrupted&) {
      process_.reset();
    }
  }

  Greeting start() {
    constexpr double kStartSeconds = 15;
    process_.emplace(command_);
    Greeting greeting;
    try {
      converse(hello_request(model_), std::max(kStartSeconds, timeout.seconds()),
               [&](std::string_view line) { greeting = read_greeting(line); });
    } catch (const Misbehaviour& cause) {
      throw CannotStart(
          fmt::format("the subject '{}' fails the greeting: it {}", command_, cause.what()));
    }
    return greeting;
  }

  void exchange(const std::string& request, const std::function<void(std::string_view)>& read) {
    const bool is_alone = timeout.patience() == Patience::alone;
    if (!process_ || is_alone) start();
    const Stopwatch stopwatch;
    converse(request, timeout.seconds(), read);
    timeout.note_answer(stopwatch.seconds());
    if (is_alone) hear_out();
  }

  Timeout timeout;

 private:
  /// Ends the process, which has failed if it says anything more.
  void hear_out() {
    constexpr double kSeconds = 0.1;
    Process& process = process_.value();
    if (process.await_line(kSeconds) != Process::Event::line) process.await_end(5 * kSeconds);
    const std::string stray = with_errors(
        "answers, and then writes: " + abbreviated(trimmed(process.output), 300), process);
    // A farewell at the end of the input is no answer to anything.
    const bool is_stray = !trimmed(process.output).empty() &&
                          (!process.exit_status() || trimmed(process.output).starts_with('{'));
    process_.reset();
    if (is_stray) throw Misbehaviour("the subject answers with nonsense", stray);
  }

  void converse(const std::string& request, double seconds,
                const std::function<void(std::string_view)>& read) {
    const auto stopped = [&](Misbehaviour cause) {
      process_.reset();
      return cause;
    };
    Process& process = process_.value();
    process.errors.clear();
    process.send(request + "\n");
    if (const Process::Event event = process.await_line(seconds); event != Process::Event::line)
      throw stopped(misbehaviour_of(event, process, seconds));
    const std::string output = std::exchange(process.output, {});
    const std::string_view answer = trimmed(output);
    try {
      read(answer.substr(0, answer.find('\n')));
      if (answer.find('\n') != std::string_view::npos)
        throw InputError("expected one line, and other output on standard error");
    } catch (const InputError& error) {
      throw stopped(
          {"the subject answers with nonsense",
           with_errors(fmt::format("answers {}\n{}", abbreviated(answer, 300), error.what()),
                       process)});
    }
  }

  std::string command_;
  Model model_;
  std::optional<Process> process_;
};

Operations operations_of(const std::shared_ptr<Subject>& subject, const Greeting& greeting) {
  Operations operations = operations_over(
      [subject](const auto& request, const auto& read) { subject->exchange(request, read); },
      greeting.services);
  const auto weigh = [subject](auto& operation) {
    if (!operation) return;
    operation = [subject, operation](Model model, auto& program, auto&... more) {
      subject->timeout.expect(program);
      return operation(model, program, more...);
    };
  };
  weigh(operations.compile);
  weigh(operations.optimize);
  weigh(operations.analyze);
  weigh(operations.vcg);
  if (!operations.run) return operations;
  operations.run = [subject, run = operations.run](Model model, const Program& program,
                                                   const Store& store, std::uint64_t iterations) {
    subject->timeout.expect(program, iterations);
    return run(model, program, store, iterations);
  };
  return operations;
}

/// Few courses have `assert`, so a condition generator that chokes on it is not sent any.
std::optional<std::string> refusal_of_assert(const Operations& operations, Model model) {
  Program program = parse("assert true");
  try {
    operations.vcg(model, program);
    return std::nullopt;
  } catch (const Declined&) {
    return "it declines";
  } catch (const Misbehaviour& cause) {
    return abbreviated(split(cause.what(), '\n').back(), 160);
  }
}

}  // namespace

void hold_subject(Plan& plan, const std::string& command, double timeout_seconds) {
  const Model model = plan.space.model();
  const auto first = std::make_shared<Subject>(command, model, timeout_seconds);
  const Greeting greeting = first->start();
  Constructs lacking = greeting.without;
  if (const Constructs declared = lacking & plan.space.allowed; !declared.empty())
    leave_out(plan, declared, "the subject's greeting says that it lacks them",
              probe_case(plan, "skip"));
  if (const Operations operations = operations_of(first, greeting);
      operations.vcg && (plan.space.allowed - lacking).has(Construct::assert_)) {
    if (const std::optional<std::string> said = refusal_of_assert(operations, model)) {
      lacking.add(Construct::assert_);
      leave_out(plan, {Construct::assert_},
                "the subject gives no conditions for 'assert true': " + *said,
                probe_case(plan, "assert true"));
    }
  }
  confine(plan, greeting.services, lacking);
  // The process that has greeted serves the first job.
  const auto spare = std::make_shared<std::pair<std::mutex, std::shared_ptr<Subject>>>();
  spare->second = first;
  plan.open_workbench = [=] {
    const std::scoped_lock lock(spare->first);
    std::shared_ptr<Subject> subject = std::move(spare->second);
    if (!subject) subject = std::make_shared<Subject>(command, model, timeout_seconds);
    Workbench bench{Toolchain(), [subject](Patience patience) { subject->timeout.set(patience); }};
    bench.tools.replace(operations_of(subject, greeting));
    return bench;
  };
}

}  // namespace imp
