#pragma once

// A user's C++ code as a subject.

#include <memory>
#include <string>

#include <impcheck/detail.hpp>

#include "harness/check/subject.hpp"

namespace imp {

/// Throws InputError if it has no operation.
std::unique_ptr<Subject> implementation_subject(const impcheck::Implementation& implementation,
                                                const impcheck::Options& options);
/// The property `name`, which calls `body` on the cases that `options` ask for.
std::unique_ptr<Subject> property_subject(const std::string& name,
                                          const impcheck::detail::Body& body,
                                          const impcheck::Options& options);

}  // namespace imp
