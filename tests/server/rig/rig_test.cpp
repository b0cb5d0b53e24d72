#include "dsp/engine/patchbay.hpp"
#include "server/library/asset_plans.hpp"
#include "tests/server/rig/desk_rig.hpp"

namespace backline::test {

TEST_F(DeskRig, ChoosingABankLeavesTheSoundAndChoosingAPresetFindsItsBank) {
  give({"slot 3", "bank up"});
  EXPECT_EQ(place(), "Second/0/Echo");
  give({"slot 1"});
  EXPECT_EQ(place(), "Second/1/Trem");
  give({"preset held"});
  EXPECT_EQ(place(), "First/4/Held");
}

TEST_F(DeskRig, ASetlistMayRepeatABankAndSurvivesItsDeletion) {
  give({"set-setlist Friday Second First Second", "setlist friday", "bank down"});
  EXPECT_EQ(mirror.position().place(), 3);
  give({"delete-bank Second"});
  EXPECT_EQ(place(), "First/1/Wire");
  give({"delete-setlist Friday"});
  EXPECT_EQ(mirror.position().setlist(), 0);
  EXPECT_TRUE(mirror.setlists().empty());
}

TEST_F(DeskRig, UnsavedEditsSurviveASwitchAndARestartAndCanBeReverted) {
  give({"slot 3", "set 2 time_ms 250", "slot 1", "slot 3", "output-level -6"});
  restart();
  EXPECT_EQ(place(), "First/3/Echo");
  EXPECT_TRUE(mentions(chain(), "time_ms=250"));
  EXPECT_TRUE(mirror.current().edited());
  EXPECT_EQ(mirror.levels().output_db(), -6);
  EXPECT_TRUE(mentions(chainText(rig->library().savedPreset(3).patch()), "time_ms=100"));
  give({"revert"});
  EXPECT_TRUE(mentions(chain(), "time_ms=100"));
  EXPECT_FALSE(mirror.presets().at(3).edited());
}

TEST_F(DeskRig, UndoAndRedoWalkThroughEveryKindOfEdit) {
  give({"slot 3"});
  std::vector<std::string> chains{chain()};
  for (const char* line :
       {"set 2 mix 0.5", "bypass 1 on", "insert 1 chorus depth=1", "move 1 3", "remove 1", "chain reverb", "revert"}) {
    give({line});
    chains.push_back(chain());
  }
  for (size_t step = chains.size() - 1; step-- > 0;) {
    give({"undo"});
    EXPECT_EQ(chain(), chains[step]);
  }
  EXPECT_FALSE(mirror.current().can_undo());
  give({"redo", "redo"});
  EXPECT_EQ(chain(), chains[2]);
  give({"set 2 mix 0.9"});
  EXPECT_FALSE(mirror.current().can_redo());
}

TEST_F(DeskRig, ADragIsOneStepToUndo) {
  give({"slot 3", "set 2 mix 0.3"});
  pb::Request drag = requestOf("set 2 mix 0.6");
  drag.mutable_edit()->mutable_set()->set_continues(true);
  give(drag);
  give({"undo"});
  EXPECT_FALSE(mirror.current().edited());
}

TEST_F(DeskRig, SavingUnderANewNameLeavesTheOldPresetAsItWas) {
  give({"slot 3", "set 2 time_ms 250", "save Échos 100%s"});
  restart();
  EXPECT_EQ(place(), "First/0/Échos 100%s");
  EXPECT_FALSE(mirror.current().edited());
  EXPECT_TRUE(mentions(chain(), "time_ms=250"));
  give({"slot 3"});
  EXPECT_TRUE(mentions(chain(), "time_ms=100"));
}

TEST_F(DeskRig, WhatHappensWhileASaveIsOnItsWayToTheDiskIsNotLost) {
  give({"slot 3", "set 2 time_ms 250"});
  const Rig::Take take = rig->take(0);
  give({"set 2 time_ms 999", "slot 1"});
  finishSave(take, "");
  EXPECT_EQ(place(), "First/1/Wire");
  give({"slot 3"});
  EXPECT_TRUE(mentions(chain(), "time_ms=999"));
  give({"revert"});
  EXPECT_TRUE(mentions(chain(), "time_ms=250"));
}

TEST_F(DeskRig, ARefusedRequestNamesTheCauseAndChangesNothing) {
  give({"preset Trem"});
  const uint64_t revision = mirror.revision();
  const std::string too_long = "new " + std::string(65, 'x');
  const std::vector<std::pair<const char*, const char*>> refused{{"preset Ecko", "did you mean \"Echo\""},
                                                                 {"slot 2", "is empty"},
                                                                 {"place 3", "no place 3"},
                                                                 {"set 3 mix 1", "no block 3"},
                                                                 {"set 2 dept 1", "did you mean \"depth\""},
                                                                 {"set 2 depth 2", "from 0 to 1"},
                                                                 {"set 2 depth nan", "finite"},
                                                                 {"add cab ir=/etc/hostname", "upload it first"},
                                                                 {"undo", "nothing to undo"},
                                                                 {"input-gain 25", "from -24 to 24"},
                                                                 {"tempo 10", "from 30 to 300"},
                                                                 {"control knob 2", "from 0 to 1"},
                                                                 {"map-preset knob mute", "cannot be pressed"},
                                                                 {"save echo", "exists already"},
                                                                 {"rename Echo WIRE", "exists already"},
                                                                 {"delete Trem", "is playing"},
                                                                 {"new 'a\nb'", "line break"},
                                                                 {too_long.c_str(), "64 characters"}};
  for (const auto& one : refused) {
    EXPECT_TRUE(refuses([&] { give({one.first}); }, one.second)) << one.first;
  }
  pb::Request late = requestOf("bypass 1 on");
  late.mutable_edit()->set_preset(3);
  EXPECT_TRUE(refuses([&] { give(late); }, "has changed to \"Trem\""));
  EXPECT_EQ(rig->state().revision(), revision);
}

TEST_F(DeskRig, DeletingAPresetEmptiesItsSlots) {
  give({"copy Echo Twin", "rename Echo Old", "delete Old"});
  EXPECT_EQ(mirror.position().slot_names(2), "");
  EXPECT_EQ(mirror.banks().at(6).presets(2), 0);
  give({"preset Twin"});
  EXPECT_TRUE(mentions(chain(), "time_ms=100"));
}

TEST_F(DeskRig, AHoldIsNoEditAndEndsWithThePreset) {
  give({"slot 4", "set 1 hold on"});
  EXPECT_TRUE(mentions(chain(), "hold=on"));
  EXPECT_FALSE(mirror.current().edited());
  give({"save", "slot 1", "slot 4"});
  EXPECT_TRUE(mentions(chain(), "hold=off"));
}

TEST_F(DeskRig, APedalSweepsWithoutEditingAndWhatIsHeardIsSaved) {
  give({"slot 3", "map-preset expression set 2 time_ms 100 400", "save", "control expression 0.5"});
  EXPECT_TRUE(mentions(chain(), "time_ms=200 ")) << "it follows the knob's taper";
  EXPECT_FALSE(mirror.current().edited());
  give({"slot 1", "control expression 1", "slot 3"});
  EXPECT_TRUE(mentions(chain(), "time_ms=400 "));
  give({"set 1 hold_ms 10", "undo"});
  EXPECT_TRUE(mentions(chain(), "time_ms=400 "));
  give({"save", "control expression"});
  EXPECT_TRUE(mentions(chainText(rig->library().savedPreset(3).patch()), "time_ms=400 "));
  give({"remove 2"});
  EXPECT_TRUE(mirror.current().bindings().empty());
}

TEST_F(DeskRig, SyncedBlocksFollowTheTempo) {
  give({"chain delay sync=1/8d | tremolo sync=1/16", "tempo 100"});
  EXPECT_TRUE(mentions(chain(), "time_ms=450 "));
  EXPECT_TRUE(mentions(chain(), "rate_hz=6.6667 "));
}

TEST_F(DeskRig, APresetThatCannotBePlayedIsSkippedAtTheStartAndKept) {
  stored.presets[1].saved = "\xFF\xFF";
  restart();
  EXPECT_EQ(place(), "First/2/Silent");
  EXPECT_TRUE(refuses([&] { give({"slot 1"}); }, "\"Wire\" cannot be played"));
}

TEST_F(DeskRig, TheWholeBankIsBuiltBeforeAPressNeedsIt) {
  dsp::Patchbay patchbay(dsp::SampleRate(48000), dsp::Use::kOffline);
  rig->sound().attach(&patchbay);
  const auto tended = [&] {
    while (rig->sound().tend()) {
    }
    return patchbay.staged();
  };
  EXPECT_EQ(tended(), (std::vector<uint32_t>{1, 2, 3, 4}));
  const size_t blocks = patchbay.blockCount();
  give({"slot 3", "slot 4", "slot 1"});
  EXPECT_EQ(patchbay.blockCount(), blocks);
  give({"bank up"});
  EXPECT_EQ(tended(), (std::vector<uint32_t>{1, 5}));
}

TEST_F(DeskRig, APresetWhoseFileWasLostCanStillBeEdited) {
  pb::Asset asset;
  asset.set_name("lost.wav");
  asset.set_kind(pb::Asset::IMPULSE_RESPONSE);
  rig->applyStored(planUpload(rig->library(), {asset}).writes);
  give({"chain 'cab ir=lost.wav'", "save"});
  restart();
  ASSERT_TRUE(rig->library().records().assets.empty());
  give({"add tremolo", "remove 1", "undo"});
  EXPECT_TRUE(mentions(chain(), "lost.wav"));
  EXPECT_TRUE(refuses([&] { give({"add amp model=lost.wav"}); }, "upload it"));
}

TEST_F(DeskRig, AssetsGoByContentAndCannotBeDeletedFromUnderAPreset) {
  const auto upload = [&](const char* name, const char* hash) {
    pb::Asset asset;
    asset.set_name(name);
    asset.set_hash(hash);
    asset.set_kind(pb::Asset::IMPULSE_RESPONSE);
    const Plan plan = planUpload(rig->library(), {asset});
    rig->applyStored(plan.writes);
    return plan.reply.made().name();
  };
  EXPECT_EQ(upload("C:\\cabs\\4x12 \"V30\".wav", "a"), "4x12 'V30'.wav");
  EXPECT_EQ(upload("other.wav", "a"), "4x12 'V30'.wav");
  EXPECT_EQ(upload("x.wav", "b"), "x.wav");
  EXPECT_EQ(upload("../X.WAV", "c"), "X 2.WAV");
  EXPECT_TRUE(refuses([&] { give({"add amp model=x.wav"}); }, "goes in a cab"));
  give({"add cab ir=X.wav"});
  EXPECT_TRUE(refuses([&] { planAssetDeletion(rig->library(), "x.wav"); }, "used by \"Wire\""));
  give({"undo"});
  rig->applyStored(planAssetDeletion(rig->library(), "x.wav").writes);
  EXPECT_TRUE(refuses([&] { give({"redo"}); }, "no uploaded file \"x.wav\""));
}

TEST_F(DeskRig, ChangesAloneKeepAClientInStepThroughAnyRequests) {
  std::mt19937 random(2);
  for (int step = 0; step < 600; ++step) {
    const std::string before = chain();
    try {
      give(step % 50 == 49 ? requestOf("save") : randomRequest(random, mirror));
    } catch (const Error&) {
      ASSERT_EQ(chainText(currentPatch(rig->state())), before);
    }
    ASSERT_EQ(difference(mirror, rig->state()).ByteSizeLong(), 0) << step;
    ASSERT_EQ(mirror.blocks().size(), rig->state().blocks().size());
    ASSERT_EQ(mirror.revision(), rig->state().revision());
  }
}

}  // namespace backline::test
