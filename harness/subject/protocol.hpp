#pragma once

// The lines that impcheck and a subject exchange (docs/protocol.md). Readers throw InputError.

#include <functional>

#include "generators/constructs.hpp"
#include "properties/toolchain.hpp"

namespace imp {

constexpr int kProtocol = 1;

struct Greeting {
  std::vector<Service> services;
  Constructs without;
};

std::string hello_request(Model model);
Greeting read_greeting(std::string_view line);

/// Sends a request, and passes the answer to a reader.
using Exchange = std::function<void(const std::string& request,
                                    const std::function<void(std::string_view)>& read)>;

/// These services, each carried out by one exchange.
Operations operations_over(const Exchange& exchange, const std::vector<Service>& services);

}  // namespace imp
