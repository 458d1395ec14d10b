#include "harness/subject/protocol_subject.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "harness/subject/protocol.hpp"
#include "harness/subject/waiting.hpp"
#include "src/support/stopwatch.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

using ReadAnswer = std::function<void(std::string_view)>;

/// One process of a subject. It is started when it is needed, and so again after it has failed.
class Server {
 public:
  Server(std::string command, std::string hello, double timeout)
      : command_(std::move(command)),
        hello_(std::move(hello)),
        pace_(timeout),
        start_seconds_(std::max(kStartSeconds, timeout)) {}
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;

  // The end of its input lets it finish in good order, and write its coverage, say.
  ~Server() {
    constexpr double kFarewellSeconds = 0.5;
    try {
      if (process_) process_->await_end(kFarewellSeconds);
    } catch (const Interrupted&) {
      process_.reset();
    }
  }

  /// Throws SubjectError.
  Greeting start(Deadline cutoff) {
    process_.emplace(command_);
    Greeting greeting;
    converse(hello_, {start_seconds_, cutoff},
             [&](std::string_view line) { greeting = read_greeting(line); });
    return greeting;
  }

  /// The next request will go to a new process.
  void stop() { process_.reset(); }

  void exchange(const std::string& request, Timeout timeout, double load, const ReadAnswer& read) {
    if (!process_) start(timeout.cutoff);
    const Stopwatch stopwatch;
    converse(request, pace_.for_case(timeout, load), read);
    pace_.note_answer(stopwatch.seconds());
  }

  /// Ends the process, which has failed if it says anything more.
  void hear_out() {
    constexpr double kSeconds = 0.1;
    if (!process_) return;
    Process& process = *process_;
    if (process.await_line(kSeconds) != Process::Event::line) process.await_end(5 * kSeconds);
    const std::string stray = with_errors(
        "answers, and then writes: " + abbreviated(trimmed(process.output), 300), process);
    // A farewell at the end of the input is no answer to anything.
    const bool is_stray = !trimmed(process.output).empty() &&
                          (!process.exit_status() || trimmed(process.output).starts_with('{'));
    process_.reset();
    if (is_stray) throw SubjectError(kNonsense, stray);
  }

 private:
  static constexpr std::string_view kNonsense = "the subject answers with nonsense";

  void converse(const std::string& request, Wait wait, const ReadAnswer& read) try {
    Process& process = process_.value();
    process.errors.clear();
    process.send(request + "\n");
    if (const Process::Event event = wait.for_line(process); event != Process::Event::line)
      throw error_of(event, process, wait.seconds);
    const std::string output = std::exchange(process.output, {});
    const std::string_view answer = trimmed(output);
    try {
      read(answer.substr(0, answer.find('\n')));
      if (answer.find('\n') != std::string_view::npos)
        throw InputError("expected one line, and other output on standard error");
    } catch (const InputError& error) {
      throw SubjectError(kNonsense, with_errors(fmt::format("answers {}\n{}",
                                                            abbreviated(answer, 300), error.what()),
                                                process));
    }
  } catch (...) {
    // Whatever it says next would be taken for the answer to another request.
    process_.reset();
    throw;
  }

  std::string command_;
  std::string hello_;
  Pace pace_;
  double start_seconds_;
  std::optional<Process> process_;
};

Operations operations_of(Server& server, const std::vector<Service>& services, Timeout timeout) {
  return operations_over(
      [&server, timeout](const Message& request, const ReadAnswer& read) {
        server.exchange(request.line, timeout, request.load, read);
      },
      services);
}

class ProtocolConnection final : public OutsideConnection {
 public:
  ProtocolConnection(const Scope& scope, std::unique_ptr<Server> server,
                     std::vector<Service> services)
      : OutsideConnection(scope), server_(std::move(server)), services_(std::move(services)) {}

  Operations operations(Timeout timeout) override {
    return operations_of(*server_, services_, timeout);
  }

  Verdict check(const Property& property, const Case& c, Timeout timeout) override {
    if (timeout.mode != TimeoutMode::confirm) return OutsideConnection::check(property, c, timeout);
    server_->stop();
    Verdict verdict = OutsideConnection::check(property, c, timeout);
    try {
      if (!verdict.failed()) server_->hear_out();
    } catch (const SubjectError& error) {
      return error.verdict();
    }
    return verdict;
  }

  /// In one new process, which shows what the subject keeps from one request to the next.
  Batch check_batch(const Property& property, std::span<const Case> cases,
                    Timeout timeout) override {
    server_->stop();
    Batch batch;
    for (const Case& c : cases)
      batch.verdicts.emplace_back(OutsideConnection::check(property, c, timeout));
    server_->stop();
    return batch;
  }

 private:
  std::unique_ptr<Server> server_;
  std::vector<Service> services_;
};

class ProtocolSubject final : public OutsideSubject {
 public:
  ProtocolSubject(std::string command, double timeout, Connectives connectives,
                  const Notation& syntax)
      : OutsideSubject(connectives),
        command_(std::move(command)),
        timeout_(timeout),
        syntax_(syntax.name) {
    speak(parser_dialect(syntax, Channel::utf8));
  }

  Probes probe(const Constraints& constraints, Deadline cutoff) override {
    Probes probes{constraints};
    spare_ =
        std::make_unique<Server>(command_, hello_request(constraints.model(), syntax_), timeout_);
    Greeting greeting;
    try {
      greeting = spare_->start(cutoff);
    } catch (const SubjectError& cause) {
      throw CannotStart(
          fmt::format("the subject '{}' fails the greeting: it {}", command_, cause.what()));
    }
    services_ = greeting.services;
    if (const Constructs declared = greeting.without & constraints.allowed; !declared.empty())
      leave_out(probes, declared, "the subject's greeting says that it lacks them", "skip");
    if (const Operations operations =
            operations_of(*spare_, services_, {TimeoutMode::confirm, cutoff});
        operations.vcg && (constraints.allowed - greeting.without).has(Construct::assert_))
      probe_assert(operations, probes);
    settle(probes, services_, greeting.without);
    return probes;
  }

 private:
  /// Few courses have `assert`, so a condition generator that chokes on it is not sent any.
  static void probe_assert(const Operations& operations, Probes& probes) {
    std::string said;
    for (int tries = 0; tries < 2; ++tries) {
      Program program = parse("assert true");
      try {
        operations.vcg(probes.constraints.model(), program);
        return;
      } catch (const Declined&) {
        said = "it declines";
        break;
      } catch (const SubjectError& cause) {
        said = abbreviated(split(cause.what(), '\n').back(), 160);
        if (cause.how() != kHangs) break;
      }
    }
    leave_out(probes, {Construct::assert_},
              "the subject gives no conditions for 'assert true': " + said, "assert true");
  }

  std::unique_ptr<OutsideConnection> connect() override {
    const std::scoped_lock lock(mutex_);
    std::unique_ptr<Server> server = std::move(spare_);
    if (!server)
      server = std::make_unique<Server>(command_, hello_request(scope().model, syntax_), timeout_);
    return std::make_unique<ProtocolConnection>(scope(), std::move(server), services_);
  }

  std::string command_;
  double timeout_;
  std::string syntax_;
  std::vector<Service> services_;
  std::mutex mutex_;
  std::unique_ptr<Server> spare_;  // The process that has greeted serves the first job.
};

}  // namespace

std::unique_ptr<Subject> protocol_subject(std::string command, double timeout,
                                          Connectives connectives, const Notation& syntax) {
  return std::make_unique<ProtocolSubject>(std::move(command), timeout, connectives, syntax);
}

}  // namespace imp
