#include "src/core/variables.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <unordered_map>
#include <utility>

namespace imp {

struct Names::Table {
  std::vector<std::string> spelling;
  std::unordered_map<std::string, Var> variable;

  Var add(const std::string& name) {
    const auto [entry, is_new] = variable.try_emplace(name, Var(spelling.size()));
    if (is_new) spelling.push_back(name);
    return entry->second;
  }
};

Names Names::standard(std::size_t count) {
  Names names;
  names.count_ = count;
  return names;
}

Var Names::intern(std::string_view name) {
  if (const std::optional<Var> known = find(name)) return *known;
  if (table_.use_count() != 1) {
    auto own = std::make_shared<Table>();
    for (const Var x : all()) own->add((*this)[x]);
    table_ = std::move(own);
  }
  ++count_;
  return table_->add(std::string(name));
}

std::optional<Var> Names::find(std::string_view name) const {
  if (table_) {
    const auto entry = table_->variable.find(std::string(name));
    return entry == table_->variable.end() ? std::nullopt : std::optional(entry->second);
  }
  for (const Var x : all()) {
    if ((*this)[x] == name) return x;
  }
  return std::nullopt;
}

std::string Names::operator[](Var x) const {
  if (table_) return table_->spelling[index(x)];
  // Letters only, and no keyword of any language, so that every interpreter can read them.
  constexpr std::string_view kLetters = "xyzabcdeghijkmnpqrstuvw";
  std::string name(1, kLetters[index(x) % kLetters.size()]);
  name.append(index(x) / kLetters.size(), 'q');
  return name;
}

struct VarSet::Rest {
  static constexpr std::size_t kParts = 4;

  std::array<VarSet, kParts> parts;
  std::size_t size = 0;
};

const VarSet& VarSet::part(std::size_t k) const {
  static const VarSet empty;
  return rest_ ? rest_->parts[k] : empty;
}

std::uint64_t VarSet::later_word(std::size_t i) const {
  return rest_ ? rest_->parts[(i - 1) % Rest::kParts].word((i - 1) / Rest::kParts) : 0;
}

template <class Change>
void VarSet::change_rest(const Change& change) {
  if (rest_.use_count() != 1) rest_ = std::make_shared<Rest>(rest_ ? *rest_ : Rest());
  rest_->size = 0;
  for (std::size_t k = 0; k < Rest::kParts; ++k) {
    change(k, rest_->parts[k]);
    rest_->size += rest_->parts[k].size();
  }
  if (rest_->size == 0) rest_.reset();
}

void VarSet::set_word(std::size_t i, std::uint64_t bits) {
  if (i == 0) {
    first_ = bits;
    return;
  }
  change_rest([&](std::size_t k, VarSet& mine) {
    if (k == (i - 1) % Rest::kParts) mine.set_word((i - 1) / Rest::kParts, bits);
  });
}

std::size_t VarSet::size() const {
  return std::size_t(std::popcount(first_)) + (rest_ ? rest_->size : 0);
}

bool VarSet::subset_of(const VarSet& other) const {
  if ((first_ & ~other.first_) != 0) return false;
  for (std::size_t k = 0; rest_ && rest_ != other.rest_ && k < Rest::kParts; ++k) {
    if (!part(k).subset_of(other.part(k))) return false;
  }
  return true;
}

// Word i of this set is word `position + i * stride` of the whole.
void VarSet::collect(const VarSet& except, std::size_t position, std::size_t stride,
                     std::vector<Var>& into) const {
  for (std::uint64_t bits = first_ & ~except.first_; bits != 0; bits &= bits - 1)
    into.push_back(Var((64 * position) + std::size_t(std::countr_zero(bits))));
  for (std::size_t k = 0; rest_ && rest_ != except.rest_ && k < Rest::kParts; ++k)
    part(k).collect(except.part(k), position + ((k + 1) * stride), stride * Rest::kParts, into);
}

std::vector<Var> VarSet::elements_not_in(const VarSet& other) const {
  std::vector<Var> result;
  collect(other, 0, 1, result);
  if (rest_) std::ranges::sort(result);
  return result;
}

void VarSet::insert(Var x) {
  if (!contains(x)) set_word(index(x) / 64, word(index(x) / 64) | bit(x));
}

void VarSet::erase(Var x) {
  if (contains(x)) set_word(index(x) / 64, word(index(x) / 64) & ~bit(x));
}

VarSet& VarSet::operator|=(const VarSet& other) {
  first_ |= other.first_;
  if (!rest_) rest_ = other.rest_;
  if (other.rest_ && rest_ != other.rest_)
    change_rest([&](std::size_t k, VarSet& mine) { mine |= other.part(k); });
  return *this;
}

VarSet& VarSet::operator&=(const VarSet& other) {
  first_ &= other.first_;
  if (!other.rest_) rest_.reset();
  if (rest_ != other.rest_ && rest_)
    change_rest([&](std::size_t k, VarSet& mine) { mine &= other.part(k); });
  return *this;
}

}  // namespace imp
