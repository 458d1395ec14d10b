#pragma once

#include <memory>
#include <string>

#include "harness/subject/outside.hpp"

namespace imp {

/// The subject that `command` starts, which speaks the protocol of docs/protocol.md. If it has a
/// parser, that reads `syntax`.
std::unique_ptr<Subject> protocol_subject(std::string command, double timeout,
                                          Connectives connectives,
                                          const Notation& syntax = canonical_notation());

}  // namespace imp
