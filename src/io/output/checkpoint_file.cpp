#include "checkpoint_file.hpp"

#include <nlohmann/json.hpp>

#include <utility>

#include "file.hpp"
#include "hdf5_file.hpp"

namespace ekeland {
namespace {

using Json = nlohmann::json;

constexpr char const* deck_name = "run/deck";
constexpr char const* books_name = "run/books";

}  // namespace

void write_checkpoint(std::filesystem::path const& path, std::filesystem::path const& previous,
                      Checkpoint checkpoint) {
  Json const books{{"wall_seconds", checkpoint.wall_seconds},
                   {"history_bytes", checkpoint.history_bytes},
                   {"notes", checkpoint.notes}};
  Texts const texts{{deck_name, std::move(checkpoint.deck)},
                    {books_name, books.dump(-1, ' ', false, Json::error_handler_t::replace)}};
  replace_file(path, hdf5_image(path, checkpoint.state, texts), previous);
}

Checkpoint read_checkpoint(std::filesystem::path const& path) {
  auto [arrays, texts] = read_hdf5(path);
  try {
    auto const books = Json::parse(texts[books_name]);
    return {std::move(arrays), texts[deck_name], books.at("notes").get<std::vector<std::string>>(),
            books.at("wall_seconds").get<double>(), books.at("history_bytes").get<std::size_t>()};
  } catch (Json::exception const&) {
    throw DamagedFile(path.string() + " is not a checkpoint");
  }
}

}  // namespace ekeland
