#pragma once

#include <string_view>

namespace imp {

/// `1.0.0`
std::string_view own_version();
/// `47b963b`. Changed sources add their digest, as in `47b963b+0c1ffee`, and without git's history
/// the commit is `unknown`.
std::string_view own_commit();

}  // namespace imp
