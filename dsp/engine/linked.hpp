// A list whose links live in its items, so that the audio thread can rearrange it without allocating. It owns nothing.
#pragma once

namespace backline::dsp {

/// `Item` has a public `Item* next`.
template <typename Item>
class Linked {
 public:
  struct Iterator {
    Item* item;
    Item& operator*() const { return *item; }
    void operator++() { item = item->next; }
    bool operator==(const Iterator&) const = default;
  };

  [[nodiscard]] Iterator begin() const { return {first_}; }
  [[nodiscard]] Iterator end() const { return {nullptr}; }

  /// At the front if `after` is null.
  void insert(Item& item, Item* after) {
    Item*& link = after ? after->next : first_;
    item.next = link;
    link = &item;
  }

  /// An item for which `take` returns true is not touched again, so `take` may hand it to another thread.
  template <typename Take>
  void removeIf(Take take) {
    for (Item** link = &first_; *link;) {
      Item* const next = (*link)->next;
      if (take(**link)) {
        *link = next;
      } else {
        link = &(*link)->next;
      }
    }
  }

 private:
  Item* first_ = nullptr;
};

}  // namespace backline::dsp
