// Points and boxes on the screen, in points: a fingertip is 44 of them on any display.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

namespace backline::controller {

constexpr float kDegree = std::numbers::pi_v<float> / 180;

struct Point {
  float x = 0;
  float y = 0;

  Point operator+(Point other) const { return {x + other.x, y + other.y}; }
  Point operator-(Point other) const { return {x - other.x, y - other.y}; }
  Point operator*(float factor) const { return {x * factor, y * factor}; }
  [[nodiscard]] float length() const { return std::hypot(x, y); }

  /// Angles run clockwise from twelve o'clock.
  [[nodiscard]] Point towards(float degrees, float distance) const {
    return {x + distance * std::sin(degrees * kDegree), y - distance * std::cos(degrees * kDegree)};
  }
};

/// A screen is laid out by cutting pieces off a box. Each cut also drops `gap`.
struct Box {
  float x = 0;
  float y = 0;
  float w = 0;
  float h = 0;

  static Box around(Point centre, float width, float height) {
    return {centre.x - width / 2, centre.y - height / 2, width, height};
  }

  bool operator==(const Box&) const = default;

  [[nodiscard]] float right() const { return x + w; }
  [[nodiscard]] float bottom() const { return y + h; }
  [[nodiscard]] Point centre() const { return {x + w / 2, y + h / 2}; }
  [[nodiscard]] bool empty() const { return w <= 0 || h <= 0; }
  [[nodiscard]] bool contains(Point at) const { return at.x >= x && at.x < right() && at.y >= y && at.y < bottom(); }
  [[nodiscard]] Box inset(float across, float down) const {
    return {x + across, y + down, w - 2 * across, h - 2 * down};
  }
  [[nodiscard]] Box inset(float margin) const { return inset(margin, margin); }
  [[nodiscard]] Box moved(float across, float down) const { return {x + across, y + down, w, h}; }
  [[nodiscard]] Box middle(float width, float height) const { return around(centre(), width, height); }

  [[nodiscard]] Box within(const Box& other) const {
    const float left = std::max(x, other.x);
    const float top = std::max(y, other.y);
    return {left, top, std::min(right(), other.right()) - left, std::min(bottom(), other.bottom()) - top};
  }

  /// One of a grid of equal cells, counted along the rows.
  [[nodiscard]] Box cell(int index, int columns, int rows, float gap) const {
    const float across = (w + gap) / static_cast<float>(columns);
    const float down = (h + gap) / static_cast<float>(rows);
    const int row = index / columns;
    return {x + across * static_cast<float>(index % columns), y + down * static_cast<float>(row), across - gap,
            down - gap};
  }

  Box cutTop(float height, float gap = 0) {
    const Box piece{x, y, w, height};
    y += height + gap;
    h -= height + gap;
    return piece;
  }

  Box cutLeft(float width, float gap = 0) {
    const Box piece{x, y, width, h};
    x += width + gap;
    w -= width + gap;
    return piece;
  }

  Box cutBottom(float height, float gap = 0) {
    h -= height + gap;
    return {x, bottom() + gap, w, height};
  }

  Box cutRight(float width, float gap = 0) {
    w -= width + gap;
    return {right() + gap, y, width, h};
  }
};

}  // namespace backline::controller
