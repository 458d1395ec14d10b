#include "harness/subject/seed_corpus.hpp"

#include <utility>
#include <vector>

#include <fmt/format.h>

#include "generators/rng.hpp"
#include "src/support/files.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

std::string digest_of(std::string_view text) {
  return fmt::format("{:08x}", std::uint32_t(Rng::for_case(0, text, 0).next()));
}

}  // namespace

SeedCorpus::SeedCorpus(std::filesystem::path directory) : directory_(std::move(directory)) {
  std::error_code error;
  std::filesystem::create_directories(directory_, error);
  if (error)
    throw InputError(fmt::format("cannot create {}: {}", directory_.string(), error.message()));
}

void SeedCorpus::add(std::uint64_t number, std::string_view text) const {
  create_file(directory_ / fmt::format("{:04}-{}.imp", number, digest_of(text)), text);
}

std::filesystem::path SeedCorpus::add_dictionary(const Dialect& dialect) const {
  std::vector<std::string> tokens = dialect.words;
  tokens.insert(tokens.end(), dialect.symbols.begin(), dialect.symbols.end());
  tokens.insert(tokens.end(), {dialect.notation.comment, "\r\n"});
  std::erase(tokens, "");
  std::string text;
  for (const std::string& token : tokens) text += as_literal(token) + "\n";
  std::filesystem::path path = directory_ / "imp.dict";
  if (!create_file(path, text) && read_bytes(path.string()) != text) {
    path = directory_ / fmt::format("imp-{}.dict", digest_of(text));
    create_file(path, text);
  }
  return path;
}

}  // namespace imp
