#include "controller-app/web/frame_encoder.hpp"

#include <imgui.h>

#include <algorithm>
#include <bit>
#include <cstring>

namespace backline::controller {
namespace {

static_assert(std::endian::native == std::endian::little && sizeof(ImDrawIdx) == 2);

constexpr uint16_t kFirstShape = 2;
constexpr uint32_t kLiteralRun = UINT32_MAX;

// Beyond either, both ends forget their shapes, which costs one whole frame.
constexpr size_t kMaxShapes = 40000;
constexpr size_t kMaxShapeBytes = size_t{6} << 20U;

// How far from its turn a shape is sought in the last frame. More rides out a larger change, and slows every new shape.
constexpr size_t kRecallReach = 24;

struct WireVertex {
  int16_t x;
  int16_t y;
  uint16_t u;
  uint16_t v;
  uint32_t rgba;
};

template <typename Number>
void put(std::string& bytes, auto value) {
  const auto number = static_cast<Number>(value);
  bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
}

/// Rounds to the nearest, with no call and whatever the sign.
int32_t eighths(float px) {
  constexpr int32_t kBias = 1 << 20;
  return static_cast<int32_t>(double{px} * 8 + (kBias + 0.5)) - kBias;
}

void putCoverage(std::string& bytes, const std::vector<uint8_t>& coverage) {
  for (size_t index = 0; index < coverage.size();) {
    const uint8_t cover = coverage[index++];
    put<uint8_t>(bytes, cover);
    if (cover == 0 || cover == UINT8_MAX) {
      uint8_t more = 0;
      for (; more < UINT8_MAX && index < coverage.size() && coverage[index] == cover; ++index) {
        ++more;
      }
      put<uint8_t>(bytes, more);
    }
  }
}

bool reaches(std::span<const ImDrawVert> vertices, const ImVec4& clip) {
  unsigned sides = 0;
  for (const ImDrawVert& vertex : vertices) {
    sides |= (vertex.pos.x > clip.x ? 1U : 0) | (vertex.pos.y > clip.y ? 2U : 0) | (vertex.pos.x < clip.z ? 4U : 0) |
             (vertex.pos.y < clip.w ? 8U : 0);
    if (sides == 15) {
      return true;
    }
  }
  return false;
}

}  // namespace

uint16_t FrameEncoder::learn(std::span<const ImDrawVert> vertices, std::span<const uint16_t> indices,
                             uint16_t first_vertex) {
  const int32_t x = eighths(vertices[0].pos.x);
  const int32_t y = eighths(vertices[0].pos.y);
  const bool wide = vertices.size() > 256;
  scratch_.clear();
  put<uint16_t>(scratch_, vertices.size());
  put<uint32_t>(scratch_, indices.size());
  const size_t header = scratch_.size();
  scratch_.resize(header + vertices.size() * sizeof(WireVertex) + indices.size() * (wide ? 2 : 1));
  char* out = scratch_.data() + header;
  for (const ImDrawVert& vertex : vertices) {
    const WireVertex wire{static_cast<int16_t>(eighths(vertex.pos.x) - x),
                          static_cast<int16_t>(eighths(vertex.pos.y) - y), static_cast<uint16_t>(vertex.uv.x * 32768),
                          static_cast<uint16_t>(vertex.uv.y * 32768), vertex.col};
    std::memcpy(out, &wire, sizeof wire);
    out += sizeof wire;
  }
  for (const uint16_t index : indices) {
    const auto own = static_cast<unsigned>(index - first_vertex);
    *out++ = static_cast<char>(own);
    if (wide) {
      *out++ = static_cast<char>(own >> 8U);
    }
  }
  const auto [shape, is_new] = shapes_.try_emplace(scratch_, static_cast<uint16_t>(kFirstShape + shapes_.size()));
  if (is_new) {
    new_shapes_ += scratch_;
  }
  return shape->second;
}

std::optional<uint16_t> FrameEncoder::recall(std::string_view vertices, size_t indices) {
  const size_t turn = expected_++;
  for (size_t distance = 0; distance < kRecallReach; ++distance) {
    for (const size_t index : {turn + distance, turn - distance - 1}) {  // one below 0 wraps to beyond the end
      if (index >= last_.entries.size()) {
        continue;
      }
      const Drawn::Entry& entry = last_.entries[index];
      if (entry.indices == indices && std::string_view(last_.vertices).substr(entry.offset, entry.bytes) == vertices) {
        expected_ = index + 1;
        return entry.shape;
      }
    }
  }
  return std::nullopt;
}

void FrameEncoder::place(std::span<const ImDrawVert> vertices, std::span<const uint16_t> indices,
                         uint16_t first_vertex) {
  const std::string_view bytes(reinterpret_cast<const char*>(vertices.data()), vertices.size_bytes());
  const std::optional<uint16_t> recalled = recall(bytes, indices.size());
  const uint16_t shape = recalled ? *recalled : learn(vertices, indices, first_vertex);
  drawn_.entries.push_back({drawn_.vertices.size(), bytes.size(), indices.size(), shape});
  drawn_.vertices += bytes;
  const int32_t x = eighths(vertices[0].pos.x);
  const int32_t y = eighths(vertices[0].pos.y);
  placements_.push_back({shape, x - pen_x_, y - pen_y_});
  pen_x_ = x;
  pen_y_ = y;
}

// ImGui adds each shape's vertices after those of the last, so a triangle of new vertices alone begins a new shape.
void FrameEncoder::cutIntoShapes(const ImDrawList& list, const ImDrawCmd& command) {
  const ImVec4& clip = command.ClipRect;
  placements_.push_back({0, static_cast<int32_t>(clip.x), static_cast<int32_t>(clip.y)});
  placements_.push_back({1, static_cast<int32_t>(clip.z), static_cast<int32_t>(clip.w)});
  const std::span<const uint16_t> indices(list.IdxBuffer.Data + command.IdxOffset, command.ElemCount);
  for (size_t end = 0; end < indices.size();) {
    const size_t start = end;
    uint16_t lowest = indices[start];
    uint16_t highest = lowest;
    for (; end < indices.size(); end += 3) {
      const uint16_t low = std::min(indices[end], std::min(indices[end + 1], indices[end + 2]));
      if (low > highest) {
        break;
      }
      lowest = std::min(lowest, low);
      highest = std::max(std::max(highest, indices[end]), std::max(indices[end + 1], indices[end + 2]));
    }
    const std::span<const ImDrawVert> vertices(list.VtxBuffer.Data + command.VtxOffset + lowest, highest - lowest + 1U);
    if (reaches(vertices, clip)) {
      place(vertices, indices.subspan(start, end - start), lowest);
    }
  }
}

void FrameEncoder::putRuns(std::string& message) const {
  auto literals = placements_.begin();
  const auto put_literals = [&](auto end) {
    if (literals != end) {
      put<uint32_t>(message, end - literals);
      put<uint32_t>(message, kLiteralRun);
    }
    for (; literals != end; ++literals) {
      put<uint16_t>(message, literals->shape);
      put<int32_t>(message, literals->dx);
      put<int32_t>(message, literals->dy);
    }
  };
  auto expected = shown_.begin();
  for (auto next = placements_.begin(); placements_.end() - next >= 2;) {
    auto source = std::search(expected, shown_.end(), next, next + 2);
    if (source == shown_.end()) {
      source = std::search(shown_.begin(), shown_.end(), next, next + 2);
    }
    if (source == shown_.end()) {
      ++next;
      continue;
    }
    put_literals(next);
    std::tie(literals, expected) = std::mismatch(next, placements_.end(), source, shown_.end());
    put<uint32_t>(message, literals - next);
    put<uint32_t>(message, source - shown_.begin());
    next = literals;
  }
  put_literals(placements_.end());
}

std::string FrameEncoder::encode(const ImDrawData& frame, const std::vector<AtlasPatch>& patches) {
  const bool forget = shapes_.size() > kMaxShapes || shape_bytes_ > kMaxShapeBytes;
  if (forget) {
    shapes_.clear();
    shown_.clear();
    drawn_ = {};
    shape_bytes_ = 0;
  }
  std::swap(last_, drawn_);
  drawn_.vertices.clear();
  drawn_.entries.clear();
  expected_ = 0;
  const size_t known = shapes_.size();
  new_shapes_.clear();
  placements_.clear();
  pen_x_ = pen_y_ = 0;
  for (const ImDrawList* list : std::span(frame.CmdLists, static_cast<size_t>(frame.CmdListsCount))) {
    for (const ImDrawCmd& command : list->CmdBuffer) {
      cutIntoShapes(*list, command);
    }
  }
  if (placements_ == shown_ && patches.empty()) {
    return {};
  }
  std::string message{1, static_cast<char>(forget)};
  put<uint16_t>(message, frame.DisplaySize.x);
  put<uint16_t>(message, frame.DisplaySize.y);
  put<uint32_t>(message, patches.size());
  for (const auto& [sprite, coverage] : patches) {
    for (const int number : {sprite.x_px, sprite.y_px, sprite.width_px, sprite.height_px}) {
      put<uint16_t>(message, number);
    }
    putCoverage(message, coverage);
  }
  put<uint32_t>(message, shapes_.size() - known);
  message += new_shapes_;
  shape_bytes_ += new_shapes_.size();
  putRuns(message);
  std::swap(shown_, placements_);
  return message;
}

}  // namespace backline::controller
