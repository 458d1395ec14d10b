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

/// A set of variables. The first 64 need no allocation. The others are in a tree whose copies share
/// what they have not changed, so two sets are compared or merged in the time that their
/// differences take, however many variables there are.
class VarSet {
 public:
  [[nodiscard]] bool contains(Var x) const { return (word(index(x) / 64) & bit(x)) != 0; }
  [[nodiscard]] bool subset_of(const VarSet& other) const;
  [[nodiscard]] std::size_t size() const;
  /// In ascending order, less those of `other`.
  [[nodiscard]] std::vector<Var> elements_not_in(const VarSet& other) const;
  [[nodiscard]] std::vector<Var> elements() const { return elements_not_in({}); }

  void insert(Var x);
  void erase(Var x);
  VarSet& operator|=(const VarSet& other);
  VarSet& operator&=(const VarSet& other);

  friend VarSet operator|(VarSet a, const VarSet& b) {
    a |= b;
    return a;
  }
  friend bool operator==(const VarSet& a, const VarSet& b) {
    return a.size() == b.size() && a.subset_of(b);
  }

 private:
  /// The words after the first, dealt in turn to a few smaller sets.
  struct Rest;

  static std::uint64_t bit(Var x) { return std::uint64_t{1} << (index(x) % 64); }
  [[nodiscard]] std::uint64_t word(std::size_t i) const { return i == 0 ? first_ : later_word(i); }
  [[nodiscard]] std::uint64_t later_word(std::size_t i) const;
  [[nodiscard]] const VarSet& part(std::size_t k) const;
  void set_word(std::size_t i, std::uint64_t bits);
  template <class Change>
  void change_rest(const Change& change);
  void collect(const VarSet& except, std::size_t position, std::size_t stride,
               std::vector<Var>& into) const;

  std::uint64_t first_ = 0;
  std::shared_ptr<Rest> rest_;  // Null if empty. Copied before a write if it is shared.
};

}  // namespace imp
