// The input is a saved case, which must satisfy the property that it names.

#include <memory>

#include "fuzz/targets/target.hpp"
#include "harness/check/reference.hpp"
#include "harness/library/case_fuzzer.hpp"

namespace imp {
namespace {

class Planted final : public Reference {
 public:
  explicit Planted(Toolchain tools) : tools_(std::move(tools)) {}
  std::unique_ptr<Connection> open() override {
    return std::make_unique<ToolchainConnection>(tools_);
  }

 private:
  Toolchain tools_;
};

}  // namespace

std::unique_ptr<impcheck::detail::Fuzzer> theorem_fuzzer(const Toolchain& tools) {
  return std::make_unique<CaseFuzzer>([tools] { return std::make_unique<Planted>(tools); },
                                      Constraints());
}

FuzzFinding fuzz_theorems(const Toolchain& tools, std::string_view bytes) {
  return theorem_fuzzer(tools)->test(bytes);
}

}  // namespace imp
