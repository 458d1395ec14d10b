#pragma once

#include <array>
#include <memory>
#include <utility>
#include <variant>

#include "src/core/variables.hpp"

namespace imp {

/// A value for each variable, in a trie whose copies share what they have not changed. So both
/// branches of a conditional can start from a copy, and be merged in the time that their
/// differences take, however many variables there are.
template <class T>
class VarMap {
 public:
  VarMap(std::size_t size, const T& initial) : size_(size), root_(std::make_shared<Node>()) {
    std::get<Leaf>(root_->content).fill(initial);
    for (; (size >> shift_) > kWidth - 1; shift_ += kBits) {
      Branch branch;
      branch.fill(root_);
      root_ = std::make_shared<Node>(Node{branch});
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Variables all() const { return {size_}; }

  const T& operator[](Var x) const {
    const Node* node = root_.get();
    for (std::size_t shift = shift_; shift > 0; shift -= kBits) {
      node = std::get<Branch>(node->content)[(index(x) >> shift) % kWidth].get();
    }
    return std::get<Leaf>(node->content)[index(x) % kWidth];
  }

  void set(Var x, T value) {
    Node* node = &unshared(root_);
    for (std::size_t shift = shift_; shift > 0; shift -= kBits) {
      node = &unshared(std::get<Branch>(node->content)[(index(x) >> shift) % kWidth]);
    }
    std::get<Leaf>(node->content)[index(x) % kWidth] = std::move(value);
  }

  /// Calls `visit(x, mine, theirs)` wherever two maps of one size differ.
  template <class Visit>
  void for_each_difference(const VarMap& other, const Visit& visit) const {
    differences(*root_, *other.root_, 0, visit);
  }

  /// A map with `combine(x, mine, theirs)` wherever the two differ.
  template <class Combine>
  [[nodiscard]] VarMap merged(const VarMap& other, const Combine& combine) const {
    VarMap result = *this;
    for_each_difference(other,
                        [&](Var x, const T& a, const T& b) { result.set(x, combine(x, a, b)); });
    return result;
  }

 private:
  static constexpr std::size_t kBits = 3;
  static constexpr std::size_t kWidth = std::size_t{1} << kBits;

  struct Node;
  using Leaf = std::array<T, kWidth>;
  using Branch = std::array<std::shared_ptr<Node>, kWidth>;
  struct Node {
    std::variant<Leaf, Branch> content;
  };

  static Node& unshared(std::shared_ptr<Node>& node) {
    if (node.use_count() > 1) node = std::make_shared<Node>(*node);
    return *node;
  }

  template <class Visit>
  void differences(const Node& a, const Node& b, std::size_t prefix, const Visit& visit) const {
    if (&a == &b) return;
    for (std::size_t i = 0; i < kWidth; ++i) {
      const std::size_t at = (prefix * kWidth) + i;
      if (const Leaf* leaf = std::get_if<Leaf>(&a.content)) {
        const T& theirs = std::get<Leaf>(b.content)[i];
        if (at < size_ && !((*leaf)[i] == theirs)) visit(Var(at), (*leaf)[i], theirs);
      } else {
        differences(*std::get<Branch>(a.content)[i], *std::get<Branch>(b.content)[i], at, visit);
      }
    }
  }

  std::size_t size_;
  std::size_t shift_ = 0;
  std::shared_ptr<Node> root_;
};

}  // namespace imp
