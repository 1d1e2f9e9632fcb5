#pragma once

// The files of an output folder, apart from those of the slices.
namespace ekeland::file_names {

inline constexpr char const* checkpoint = "checkpoint.h5";
inline constexpr char const* deck = "deck.yaml";
inline constexpr char const* history = "history.csv";
inline constexpr char const* manifest = ".ekeland-files";
inline constexpr char const* previous_checkpoint = "checkpoint.previous.h5";
inline constexpr char const* probes = "probes.csv";
inline constexpr char const* solution = "solution.h5";
inline constexpr char const* summary = "summary.json";

}  // namespace ekeland::file_names
