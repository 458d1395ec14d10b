#include "cli/subject_flags.hpp"

#include <algorithm>
#include <utility>

#include "harness/check/reference.hpp"
#include "harness/subject/assigned.hpp"
#include "harness/subject/exec.hpp"
#include "harness/subject/protocol_subject.hpp"
#include "harness/targets/target_subject.hpp"
#include "src/support/files.hpp"

namespace imp {
namespace {

/// A false claim is checked only where it is asked for by name, or by a saved case.
Properties properties_and_claims(const CheckRequest& request) {
  Properties list = properties();
  const bool names_claims = std::ranges::any_of(
      request.patterns, [](const std::string& pattern) { return pattern.starts_with("errata."); });
  std::ranges::copy_if(claims(), std::back_inserter(list), [&](const Property& claim) {
    return names_claims || std::ranges::any_of(request.saved.regressions, [&](const Regression& r) {
             return r.saved.property == claim.id;
           });
  });
  return list;
}

}  // namespace

void SubjectFlags::declare(Flags& flags) {
  flags.text({"--fault", "ID", "Check the reference with one seeded fault; see faults --list"},
             fault_);
  flags.text(
      {"--subject", "CMD", "Check your implementation, which speaks JSON lines (docs/protocol.md)"},
      subject_);
  flags.text(
      {"--exec", "'CMD {}'",
       "Check your interpreter as it stands; {} is a program's file, whose syntax is learnt"},
      exec_);
  flags.text(
      {"--target", "NAME|FILE", "Check a production compiler or analyser; see impcheck targets"},
      target_);
  flags.list({"--tool", "CMD",
              "Another command for the target's tool, such as 'clang -O2'; may be repeated"},
             tools_);
  flags.list({"--example", "FILE",
              "A program that the interpreter accepts, to learn its syntax from; may be repeated"},
             examples_);
  flags.text(
      {"--save-syntax", "FILE", "Write the syntax that was learnt, as a template for --syntax"},
      save_syntax_);
  flags.text({"--save-assignment", "FILE",
              "If --exec passes, write down all that it does, to hold students to"},
             save_assignment_);
  flags.text(
      {"--assignment", "FILE", "Hold --exec to this, learning nothing and leaving nothing out"},
      assignment_);
  flags.toggle("--eager", "Accept an 'and' and an 'or' that always evaluate both sides", is_eager_);
  flags.choice<Brackets>("--brackets", "In the programs that --exec writes (default: fewest)",
                         brackets_);
}

std::vector<std::string> SubjectFlags::validate(std::vector<std::string> files) const {
  if (int(fault_.has_value()) + int(subject_.has_value()) + int(exec_.has_value()) +
          int(target_.has_value()) >
      1)
    throw InputError("give only one of --fault, --subject, --exec and --target");
  if (!tools_.empty() && !target_) throw InputError("--tool needs --target, such as --target cc");
  if (std::ranges::any_of(tools_, [](const std::string& tool) { return trimmed(tool).empty(); }))
    throw InputError("--tool: the command is empty");
  if (!exec_ && (save_syntax_ || !examples_.empty()))
    throw InputError("--example and --save-syntax need --exec");
  if (!exec_ && (save_assignment_ || assignment_))
    throw InputError("--assignment and --save-assignment need --exec");
  if (assignment_ && (save_syntax_ || save_assignment_ || !examples_.empty() || is_eager_ ||
                      brackets_ == Brackets::all))
    throw InputError(
        "nothing is learnt under --assignment, so it takes no --example, --eager, --brackets or "
        "--save flag");
  files.insert(files.end(), examples_.begin(), examples_.end());
  if (assignment_) files.push_back(*assignment_);
  for (const auto& [flag, output] :
       {std::pair{"--save-syntax", save_syntax_}, {"--save-assignment", save_assignment_}}) {
    if (!output) continue;
    require_writable(*output);
    if (std::ranges::any_of(files, [&path = *output](const std::string& input) {
          return is_same_place(input, path);
        }))
      throw InputError(std::string(flag) + ": " + *output + " is also an input");
    files.push_back(*output);
  }
  return files;
}

std::optional<Assignment> SubjectFlags::assignment(const Common& common) const {
  if (!assignment_) return std::nullopt;
  common.require_no_language_flags();
  Assignment assignment = read_assignment(read_source(*assignment_));
  assignment.setup.command = exec_.value();
  return assignment;
}

void SubjectFlags::save_assignment(Report& report, const RunOptions& options) {
  if (!save_assignment_ || !learnt_) return;
  if (report.status() != Status::pass) {
    report.notes.push_back(*save_assignment_ + " was not written, as the solution does not pass.");
    return;
  }
  const bool is_slow = !learnt_->setup.packs_cases || learnt_->limits.max_steps;
  learnt_->cases = options.cases.value_or(is_slow ? learnt_->cases / 5 : learnt_->cases);
  replace_file(*save_assignment_, to_text(*learnt_));
}

std::unique_ptr<Subject> SubjectFlags::subject(const Common& common, const CheckRequest& request,
                                               Console& console) {
  if (request.kind == PropertyKind::self && (subject_ || exec_ || target_))
    throw InputError("--self checks impcheck itself, so it takes no --subject, --exec or --target");
  const double timeout = request.options.timeout;
  if (std::optional<Assignment> given = assignment(common)) {
    given->setup.timeout = timeout;
    return assigned_subject(std::move(*given));
  }
  if (exec_) return interpreter(common, request, console);
  if (subject_)
    return protocol_subject(*subject_, timeout,
                            is_eager_ ? Connectives::any : Connectives::short_circuit,
                            common.syntax().value_or(canonical_notation()));
  if (target_) return target_subject(find_target(*target_), tools_, timeout);
  if (fault_) return std::make_unique<Mutant>(find_fault(*fault_), properties_and_claims(request));
  return std::make_unique<Reference>(properties_and_claims(request));
}

std::unique_ptr<Subject> SubjectFlags::interpreter(const Common& common, const CheckRequest& check,
                                                   Console& console) {
  ExecRequest request{
      .command = exec_.value(),
      .timeout = check.options.timeout,
      .connectives = is_eager_ ? Connectives::any : Connectives::short_circuit,
      .syntax = common.syntax(),
      .brackets = brackets_,
      .role = save_assignment_ ? Role::solution : Role::subject,
      .requires_errors = check.required == kAllRequired,
      .jobs = check.options.jobs,
      .on_probe = [&console](std::size_t programs) { console.show_probing(programs); }};
  for (const std::string& path : examples_) request.examples.push_back(read_source(path));
  request.on_learnt = [this](const Assignment& learnt) {
    learnt_ = learnt;
    if (save_syntax_) replace_file(*save_syntax_, to_template(learnt.setup.notation));
  };
  return exec_subject(std::move(request));
}

std::string SubjectFlags::repeated() const {
  std::string text;
  for (const auto& [flag, value] : {std::pair{" --fault ", fault_},
                                    {" --subject ", subject_},
                                    {" --exec ", exec_},
                                    {" --target ", target_},

                                    {" --assignment ", assignment_}}) {
    if (value) text += flag + shell_quoted(*value);
  }
  for (const std::string& tool : tools_) text += " --tool " + shell_quoted(tool);
  if (exec_ && brackets_ == Brackets::all) text += " --brackets all";
  for (const std::string& path : examples_) text += " --example " + shell_quoted(path);
  return is_eager_ ? text + " --eager" : text;
}

}  // namespace imp
