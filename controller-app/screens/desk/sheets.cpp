#include "controller-app/screens/desk/sheets.hpp"

#include "base/text.hpp"
#include "controller-app/touch/typing.hpp"

namespace backline::controller {
namespace {

constexpr float kSheetPadding = 16;
constexpr float kSheetTitleHeight = 48;
constexpr size_t kLongestPlainMenu = 24;

enum class Answer { kNone, kCancel, kAccept };

Answer cancelOr(Desk& desk, const Box& box, const Button& accept) {
  if (button(desk.ui, box.cell(0, 2, 1, kGap), {.name = "Cancel"})) {
    return Answer::kCancel;
  }
  return button(desk.ui, box.cell(1, 2, 1, kGap), accept) ? Answer::kAccept : Answer::kNone;
}

struct Menu {
  std::string title;
  std::vector<Choice> choices;
  Typed search;
  std::optional<std::string> searched;
  std::vector<size_t> found;

  void filter(Surface& ui) {
    searched = search.text;
    found.clear();
    ui.rewind("Choices");
    for (size_t index = 0; index < choices.size(); ++index) {
      if (matches(choices[index].look.title, search.text)) {
        found.push_back(index);
      }
    }
  }

  bool operator()(Desk& desk) {
    const bool searchable = choices.size() > kLongestPlainMenu;
    auto room = sheetCard(desk, title, 460, static_cast<float>(choices.size()) * kRowHeight);
    if (!room) {
      return false;
    }
    if (searchable) {
      field(desk.ui, room->cutTop(kButtonHeight, 8), "Find", search, icon::kSearch);
    }
    if (searched != search.text) {
      filter(desk.ui);
    }
    const Choice* chosen = nullptr;
    list(desk.ui, "Choices", *room, found.size(), [&](size_t index, Box box) {
      Choice& choice = choices[found[index]];
      choice.look.key = "choice " + std::to_string(found[index]);
      if (!choice.choose) {
        legend(desk.canvas, box.inset(12, 0).moved(0, 12), choice.look.title);
      } else if (row(desk.ui, box, choice.look)) {
        chosen = &choice;
      }
    });
    if (chosen) {
      chosen->choose();
    }
    return chosen == nullptr;
  }
};

struct NumberEntry {
  std::string title;
  Range range;
  double value;
  std::function<void(double)> entered;
  Typed typed;

  [[nodiscard]] std::optional<double> number() const {
    try {
      const double number = parseNumber(typed.text, title) / (range.inPercent() ? 100 : 1);
      return number >= range.min && number <= range.max ? std::optional(number) : std::nullopt;
    } catch (const Error&) {
      return std::nullopt;
    }
  }

  bool operator()(Desk& desk) {
    auto room = sheetCard(desk, title, desk.shallow() ? 620 : 340, desk.shallow() ? 240 : 396);
    if (!room) {
      return false;
    }
    const Box keys = desk.shallow() ? room->cutRight(320, kGap) : room->moved(0, 100).cutTop(room->h - 160);
    keypad(desk.ui, keys, typed, true);
    const std::string unit = range.inPercent() ? "%" : range.unit;
    const Box display = room->cutTop(60, 4);
    desk.canvas.fill(display, kFloor, kCorner);
    desk.canvas.text(display.inset(12), typed.text.empty() ? range.text(value) : typed.text + " " + unit,
                     {28, typed.text.empty() ? kFaint : kInk, Weight::kSemibold, Align::kCentre});
    const auto valid = number();
    desk.canvas.text(room->cutTop(28), fmt::format("From {} to {}", range.text(range.min), range.text(range.max)),
                     {14, valid || typed.text.empty() ? kDim : kAlarm, Weight::kRegular, Align::kCentre});
    const Answer answer =
        cancelOr(desk, room->cutBottom(kButtonHeight),
                 {.name = "Set", .enabled = valid.has_value(), .lit = valid ? std::optional(kAccent) : std::nullopt});
    if (valid && (answer == Answer::kAccept || desk.ui.take(Input::Kind::kEnter))) {
      entered(*valid);
      return false;
    }
    return answer != Answer::kCancel;
  }
};

}  // namespace

std::optional<Box> sheetCard(Desk& desk, const std::string& title, float width, float height, bool high) {
  Surface& ui = desk.ui;
  const Box screen = desk.canvas.screen();
  ui.cover();
  desk.canvas.fill(screen, kBlack.faded(0.7F));
  bool dismissed = ui.touch({.name = "Outside", .box = screen, .role = Role::kBackdrop}).tapped;
  Box card = screen.middle(std::min(width + 2 * kSheetPadding, screen.w - 2 * kGap),
                           std::min(height + kSheetTitleHeight + 2 * kSheetPadding, screen.h - 2 * kGap));
  card.y = high ? std::min(card.y, screen.h / 12) : card.y;
  ui.touch({.name = "Sheet", .box = card, .role = Role::kBackdrop});
  desk.canvas.fill(card, kPanel, kPanelCorner + 4);
  desk.canvas.outline(card, kEdge, kPanelCorner + 4);
  Box room = card.inset(kSheetPadding).moved(0, -6);
  Box heading = room.cutTop(kSheetTitleHeight);
  const Box close = heading.cutRight(kFinger).moved(6, 0);
  dismissed = ui.touch({.name = "Close", .box = close}).tapped || dismissed;
  desk.canvas.icon(icon::kCross, close.centre(), 20, kDim);
  desk.canvas.text(heading.inset(2, 0), title, {20, kInk, Weight::kSemibold});
  ui.status("Dialog", heading, title);
  return dismissed || ui.take(Input::Kind::kEscape) ? std::nullopt : std::optional(room.moved(0, 6));
}

Sheet menuSheet(std::string title, std::vector<Choice> choices) { return Menu{std::move(title), std::move(choices)}; }

Sheet confirmSheet(std::string title, std::string consequence, std::string verb, Task confirmed) {
  return [title = std::move(title), consequence = std::move(consequence), verb = std::move(verb),
          confirmed = std::move(confirmed)](Desk& desk) {
    const Lettering lettering{.colour = kDim};
    const float width = std::min(400.0F, desk.canvas.screen().w - 56);
    auto room = sheetCard(desk, title, width, desk.canvas.height(consequence, lettering, width) + 20 + kButtonHeight);
    if (!room) {
      return false;
    }
    const Answer answer = cancelOr(desk, room->cutBottom(kButtonHeight), {.name = verb, .lit = kAlarm});
    desk.canvas.paragraph(*room, consequence, lettering);
    if (answer == Answer::kAccept) {
      confirmed();
    }
    return answer == Answer::kNone;
  };
}

Sheet nameSheet(std::string title, const std::string& name, std::function<pb::Request(const std::string&)> request,
                RigLink::OnSuccess on_success) {
  return [title = std::move(title), typed = Typed{name, true}, request = std::move(request),
          on_success = std::move(on_success), done = std::make_shared<bool>()](Desk& desk) mutable {
    auto room = *done ? std::nullopt : sheetCard(desk, title, 420, 2 * kButtonHeight + 20, true);
    if (!room) {
      return false;
    }
    desk.ui.focus = "Name";
    const bool entered = field(desk.ui, room->cutTop(kButtonHeight + 4), "Name", typed);
    const Answer answer = cancelOr(desk, room->cutBottom(kButtonHeight), {.name = "OK", .lit = kAccent});
    if (entered || answer == Answer::kAccept) {
      desk.rig.send(request(typed.text), [done, on_success](const pb::Reply& reply) {
        *done = true;
        if (on_success) {
          on_success(reply);
        }
      });
    }
    return answer != Answer::kCancel;
  };
}

Sheet numberSheet(std::string title, Range range, double value, std::function<void(double)> entered) {
  return NumberEntry{std::move(title), std::move(range), value, std::move(entered)};
}

}  // namespace backline::controller
