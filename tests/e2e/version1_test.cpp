// What the first release stored and sent. The files in version1/ were made by it, and never change.
#include <csignal>

#include "tests/e2e/command_line.hpp"
#include "tests/stage/raw_client.hpp"

namespace backline::test {
namespace {

TEST_F(CommandLine, WhatVersionOneStoredAndSentStillWorks) {
  const std::filesystem::path old = kSourceFolder / "tests/e2e/version1";
  ServedRig rig;
  rig.process->stop(SIGTERM);
  std::filesystem::copy_file(old / "rig.db", rig.database(), std::filesystem::copy_options::overwrite_existing);
  rig.start();
  nlohmann::json status = statusOf(rig);
  EXPECT_EQ(status["preset"], "Köln Lead");
  EXPECT_EQ(status["setlist"], "Friday");
  EXPECT_EQ(status["tempo_bpm"], 96);
  EXPECT_TRUE(mentions(status["chain"], "ir=half.wav"));
  EXPECT_TRUE(mentions(status["chain"], "feedback=0.61"));
  EXPECT_TRUE(mentions(rig.ctl({"show", "Köln Lead"}).output, "feedback=0.42"));
  EXPECT_TRUE(mentions(rig.ctl({"mappings"}).output, "cc80        bypass delay"));

  EXPECT_EQ(rig.ctl({"import", old / "preset.json"}).output, "Köln Lead 2\n");
  EXPECT_EQ(rig.ctl({"show", "Köln Lead 2"}).output, rig.ctl({"show", "Köln Lead"}).output);

  RawClient client(rig.port);
  Unframer traffic(kMaxRequestBytes);
  traffic.add(contentsOf(old / "requests.bin"));
  while (const std::optional<std::string_view> request = traffic.next()) {
    std::string framed;
    appendFramed(framed, *request);
    client.sendBytes(framed);
    EXPECT_EQ(client.nextReply().failure().message(), "");
  }
  status = statusOf(rig);
  EXPECT_EQ(status["preset"], "From the wire");
  EXPECT_TRUE(mentions(status["chain"], "tremolo rate_hz=7 depth=0.25"));
  EXPECT_EQ(status["output_db"], -3);
}

}  // namespace
}  // namespace backline::test
