#include "properties/verdict.hpp"

#include <cstdlib>
#include <exception>
#include <memory>
#include <new>

#include <cxxabi.h>

#include "src/logic/assertion.hpp"

namespace imp {
namespace {

std::string type_of_exception() {
  const char* const mangled = abi::__cxa_current_exception_type()->name();
  const std::unique_ptr<char, void (*)(void*)> plain(
      abi::__cxa_demangle(mangled, nullptr, nullptr, nullptr), std::free);
  return plain ? plain.get() : mangled;
}

}  // namespace

Verdict verdict_of_exception() {
  try {
    throw;
  } catch (const FormulaTooLarge&) {
    return Verdict::over_budget();
  } catch (const Declined&) {
    return Verdict::declined();
  } catch (const SubjectError& error) {
    return error.verdict();
  } catch (const CannotStart&) {
    throw;
  } catch (const Exhausted&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    return Verdict::fails("an exception was thrown", {{"its message", error.what()}});
  } catch (const Interrupted&) {
    throw;
  } catch (const OutOfTime&) {
    throw;
  } catch (...) {
    return Verdict::fails("an exception was thrown", {{"its type", type_of_exception()}});
  }
}

}  // namespace imp
