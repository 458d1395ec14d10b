#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace imp {

/// A variable is a small integer; `Names` spells it.
enum class Var : std::uint32_t {};

constexpr std::size_t index(Var x) { return static_cast<std::size_t>(x); }

/// The first `count` variables, for a range-based `for`.
struct Variables {
  struct Iterator {
    std::size_t at;
    Var operator*() const { return Var(at); }
    void operator++() { ++at; }
    bool operator==(const Iterator&) const = default;
  };
  std::size_t count;

  [[nodiscard]] static Iterator begin() { return {0}; }
  [[nodiscard]] Iterator end() const { return {count}; }
};

/// The variables of a program. Generated programs use standard names, which cost no allocation.
class Names {
 public:
  Names() = default;
  static Names standard(std::size_t count);

  Var intern(std::string_view name);
  [[nodiscard]] std::optional<Var> find(std::string_view name) const;
  [[nodiscard]] std::string operator[](Var x) const;
  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] bool is_standard() const { return table_ == nullptr; }
  [[nodiscard]] Variables all() const { return {count_}; }

 private:
  struct Table;
  std::shared_ptr<Table> table_;  // Copied before a write if it is shared.
  std::size_t count_ = 0;
};

/// A set of variables. The first 64 need no allocation.
class VarSet {
 public:
  [[nodiscard]] bool contains(Var x) const { return (word(index(x) / 64) & bit(x)) != 0; }
  [[nodiscard]] bool subset_of(const VarSet& other) const;
  [[nodiscard]] std::vector<Var> elements() const;
  void insert(Var x);
  void erase(Var x);
  VarSet& operator|=(const VarSet& other);
  VarSet& operator&=(const VarSet& other);

  friend VarSet operator|(VarSet a, const VarSet& b) {
    a |= b;
    return a;
  }
  friend bool operator==(const VarSet& a, const VarSet& b) {
    return a.subset_of(b) && b.subset_of(a);
  }

 private:
  static std::uint64_t bit(Var x) { return std::uint64_t{1} << (index(x) % 64); }
  [[nodiscard]] std::uint64_t word(std::size_t i) const {
    if (i == 0) return first_;
    return i <= rest_.size() ? rest_[i - 1] : 0;
  }
  std::uint64_t& word_for(Var x);

  std::uint64_t first_ = 0;
  std::vector<std::uint64_t> rest_;
};

}  // namespace imp
