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

std::string hello_request(Model model, const std::string& syntax = "done");
Greeting read_greeting(std::string_view line);

/// A line to send, and how much work it asks for.
struct Message {
  std::string line;
  double load = 1;
};

/// Sends a request, and passes the answer to a reader.
using Exchange =
    std::function<void(const Message& request, const std::function<void(std::string_view)>& read)>;

/// These services, each carried out by one exchange.
Operations operations_over(const Exchange& exchange, const std::vector<Service>& services);

}  // namespace imp
