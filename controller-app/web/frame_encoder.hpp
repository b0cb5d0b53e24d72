// Turns ImGui's draw lists into small messages for a browser; page/scene.js reads them.
//
// A draw list is cut into shapes, each a run of connected triangles: a letter, a disc, a panel. A shape is sent once,
// relative to its own origin, and a frame is a list of placements, each relative to the one before. That list is sent
// as runs copied from the last frame, so a meter's step or a scrolled list costs a few dozen bytes.
//
//   frame     := u8 1, u8 forget_shapes, u16 width, u16 height, u32 n, patch * n, u32 n, shape * n, run...
//   patch     := u16 x, y, width, height, u8 coverage...; a 0 or a 255 is followed by how many more there are of it
//   shape     := u16 vertices, u32 indices, (i16 x, y, u16 u, v, u32 rgba) * vertices, (u8 or u16) * indices
//   run       := u32 count, u32 source; a source of 2^32 - 1 is followed by placement * count
//   placement := u16 shape, i32 dx, dy
//
// Little-endian. Positions are in eighths of a pixel, and u and v in 2^-15 of the texture. Indices are u8 for up to 256
// vertices. Shapes are numbered from 2 as they come; placements of 0 and 1 give a clip box's corners in pixels.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "controller-app/paint/atlas.hpp"

struct ImDrawCmd;
struct ImDrawData;
struct ImDrawList;
struct ImDrawVert;

namespace backline::controller {

/// A shape's 16-bit coordinates reach this far.
constexpr float kMaxFramePx = 4000;

class FrameEncoder {
 public:
  /// Empty if the browser already shows this.
  std::string encode(const ImDrawData& frame, const std::vector<AtlasPatch>& patches);

 private:
  struct Placement {
    uint16_t shape = 0;
    int32_t dx = 0;
    int32_t dy = 0;

    bool operator==(const Placement&) const = default;
  };

  /// A frame's shapes in the order of drawing. Most are just as they were in the last frame, and comparing them in
  /// that order is far cheaper than looking each up.
  struct Drawn {
    struct Entry {
      size_t offset = 0;  // in `vertices`
      size_t bytes = 0;
      size_t indices = 0;
      uint16_t shape = 0;
    };

    std::string vertices;
    std::vector<Entry> entries;
  };

  std::optional<uint16_t> recall(std::string_view vertices, size_t indices);
  uint16_t learn(std::span<const ImDrawVert> vertices, std::span<const uint16_t> indices, uint16_t first_vertex);
  void cutIntoShapes(const ImDrawList& list, const ImDrawCmd& command);
  void place(std::span<const ImDrawVert> vertices, std::span<const uint16_t> indices, uint16_t first_vertex);
  void putRuns(std::string& message) const;

  std::unordered_map<std::string, uint16_t> shapes_;
  Drawn drawn_;
  Drawn last_;
  size_t expected_ = 0;  // the entry of `last_` that the next shape is likeliest to be
  size_t shape_bytes_ = 0;
  std::string scratch_;
  std::string new_shapes_;
  std::vector<Placement> placements_;
  std::vector<Placement> shown_;
  int32_t pen_x_ = 0;
  int32_t pen_y_ = 0;
};

}  // namespace backline::controller
