#pragma once

// What all subjects share that offer whole operations: the protocol, `--exec` and the library.

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "generators/text/dialect.hpp"
#include "harness/check/subject.hpp"

namespace imp {

/// Whether the run goes wrong only if `and` and `or` always evaluate both sides.
bool shows_eagerness(const Case& c);

/// Whether a subject may evaluate both sides of `and` and `or`.
enum class Connectives : std::uint8_t { short_circuit, any };

/// The cases that a subject can be blamed for. A saved or given case may lie outside them.
struct Scope {
  Model model;
  Constructs allowed;
  Constructs lacking;
  Connectives connectives = Connectives::short_circuit;

  /// The verdict on a case that is not sent.
  [[nodiscard]] std::optional<Verdict> objection(const Property& property, const Case& c) const;
  /// Whether the run from this very store depends on something that the subject may choose.
  [[nodiscard]] bool is_ambiguous(const Case& c) const {
    return connectives == Connectives::any && shows_eagerness(c);
  }
};

class OutsideConnection : public Connection {
 public:
  explicit OutsideConnection(const Scope& scope) : scope_(scope) {}

  Verdict check(const Property& property, const Case& c, Timeout timeout) override;
  /// What the subject offers. Each waits as `timeout` says.
  virtual Operations operations(Timeout timeout) = 0;

 protected:
  [[nodiscard]] const Scope& scope() const { return scope_; }

 private:
  Scope scope_;
  Toolchain tools_;  // A verdict's replays run on it.
};

class OutsideSubject : public Subject {
 public:
  explicit OutsideSubject(Connectives connectives) { scope_.connectives = connectives; }

  [[nodiscard]] Properties properties() const override;
  [[nodiscard]] GeneratorParameters inputs(const Property& property) const override;
  [[nodiscard]] const Triage& triage() const override;
  [[nodiscard]] bool shows_features() const override { return true; }
  std::unique_ptr<Connection> open() override { return connect(); }
  std::vector<std::string> hints(const Report& report, Deadline cutoff) override;

 protected:
  virtual std::unique_ptr<OutsideConnection> connect() = 0;

  /// Ends the probes: the subject is held to these services, in one model, and without the
  /// constructs that it lacks. Nothing passes if those are the core of IMP.
  void settle(Probes& probes, std::vector<Service> services, Constructs lacking = {});
  [[nodiscard]] const Scope& scope() const { return scope_; }
  void accept_eagerness() { scope_.connectives = Connectives::any; }
  /// Says in what dialect texts are written for its parser.
  void speak(Dialect dialect) { dialect_ = std::move(dialect); }
  [[nodiscard]] const Dialect& dialect() const { return dialect_; }

 private:
  Dialect dialect_ = own_dialect();
  std::vector<Service> services_;
  Scope scope_;
};

/// A program from the store in which every variable is 0.
Case probe_case(const Probes& probes, std::string_view text);

/// Records that the subject lacks these constructs. `probe` has them, and `reason` shows what the
/// subject said.
void leave_out(Probes& probes, Constructs constructs, const std::string& reason,
               std::string_view probe);

}  // namespace imp
