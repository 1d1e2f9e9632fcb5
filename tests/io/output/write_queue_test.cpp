#include "io/output/write_queue.hpp"

#include <gmock/gmock.h>

#include <future>

#include "ekeland/core/error.hpp"
#include "temporary_folder.hpp"

namespace ekeland {
namespace {

TEST(WriteQueue, FramesPassEachOtherButAListWaitsForAllAndOnlyItsLastVersionIsWritten) {
  TemporaryFolder const folder;
  std::promise<void> second_has_begun;
  std::promise<void> may_end;
  WriteQueue queue;
  queue.start(2);
  queue.add_frame(
      folder / "first",
      [ended = may_end.get_future().share()] {
        ended.wait();
        return "slow";
      },
      0);
  queue.add_in_order(folder / "list", "one");
  queue.add_frame(
      folder / "second",
      [&] {
        second_has_begun.set_value();
        return "quick";
      },
      0);
  second_has_begun.get_future().wait();
  EXPECT_FALSE(folder.has("list"));
  queue.add_in_order(folder / "list", "two");
  may_end.set_value();
  queue.finish();
  EXPECT_EQ(folder.read("first") + folder.read("second") + folder.read("list"), "slowquicktwo");
}

TEST(WriteQueue, AFailureIsThrownOnceAndDropsTheListThatWouldNameItsFile) {
  TemporaryFolder const folder;
  std::promise<void> may_end;
  WriteQueue queue;
  queue.start(2);
  queue.add_frame(
      folder / "absent/frame",
      [ended = may_end.get_future().share()] {
        ended.wait();
        return "lost";
      },
      0);
  queue.add_in_order(folder / "list", "frame");
  may_end.set_value();
  EXPECT_THAT([&] { queue.finish(); },
              testing::ThrowsMessage<RunError>(testing::HasSubstr("absent/frame")));
  EXPECT_FALSE(folder.has("list"));
  queue.add_in_order(folder / "summary", "failed");
  queue.finish();
  EXPECT_EQ(folder.read("summary"), "failed");
}

}  // namespace
}  // namespace ekeland
