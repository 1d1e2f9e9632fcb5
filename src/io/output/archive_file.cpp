#include "ekeland/io/archive_file.hpp"

#include <fmt/core.h>
#include <hdf5.h>

#include <algorithm>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include "ekeland/core/error.hpp"
#include "file.hpp"
#include "hdf5_file.hpp"

namespace ekeland {
namespace {

// Each format adds arrays to those of the one before, so all are read alike.
constexpr int archive_format = 5;
constexpr hsize_t chunk_length = 1U << 16U;

class Hdf5Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The innermost entry of HDF5's error stack, such as "truncated file".
std::string hdf5_cause() {
  std::string cause = "HDF5 gives no cause";
  auto const keep_first = [](unsigned depth, H5E_error2_t const* entry, void* text) -> herr_t {
    if (depth == 0 && entry->desc != nullptr) *static_cast<std::string*>(text) = entry->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &cause);
  return cause.substr(0, cause.find('\n'));
}

template <class T>
T checked(T result) {
  if (result < 0) throw Hdf5Error(hdf5_cause());
  return result;
}

// Owns an identifier of any kind.
class Handle {
 public:
  explicit Handle(hid_t id) : id_(checked(id)) {}
  ~Handle() { H5Idec_ref(id_); }
  Handle(Handle const&) = delete;
  Handle& operator=(Handle const&) = delete;
  Handle(Handle&&) = delete;
  Handle& operator=(Handle&&) = delete;

  hid_t operator*() const { return id_; }

 private:
  hid_t id_;
};

void silence_hdf5() { H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr); }

void write_format(hid_t file) {
  Handle const space(H5Screate(H5S_SCALAR));
  Handle const format(H5Acreate2(file, "format", H5T_STD_I32LE, *space, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(*format, H5T_NATIVE_INT, &archive_format));
}

// Without time stamps, equal solutions give equal files.
void drop_time_stamps(Handle const& creation) { checked(H5Pset_obj_track_times(*creation, false)); }

// Groups that HDF5 adds by itself would have time stamps.
void create_groups_of(hid_t file, std::string const& name) {
  Handle const creation(H5Pcreate(H5P_GROUP_CREATE));
  drop_time_stamps(creation);
  for (auto end = name.find('/', 1); end != std::string::npos; end = name.find('/', end + 1)) {
    auto const path = name.substr(0, end);
    if (checked(H5Lexists(file, path.c_str(), H5P_DEFAULT)) > 0) continue;
    Handle const group(H5Gcreate2(file, path.c_str(), H5P_DEFAULT, *creation, H5P_DEFAULT));
  }
}

template <class Array>
constexpr bool is_text = std::is_same_v<Array, std::string>;

// Text is stored as bytes, since strings of HDF5 have no checksum.
template <class Array>
hid_t memory_type() {
  return is_text<Array> ? H5T_NATIVE_UCHAR : H5T_NATIVE_DOUBLE;
}

template <class Array>
void write_array(hid_t file, std::string const& name, Array const& values) {
  hsize_t const length = values.size();
  Handle const space(H5Screate_simple(1, &length, nullptr));
  create_groups_of(file, name);
  Handle const layout(H5Pcreate(H5P_DATASET_CREATE));
  drop_time_stamps(layout);
  if (length > 0) {
    hsize_t const chunk = std::min(length, chunk_length);
    checked(H5Pset_chunk(*layout, 1, &chunk));
    checked(H5Pset_fletcher32(*layout));
  }
  hid_t const type = is_text<Array> ? H5T_STD_U8LE : H5T_IEEE_F64LE;
  Handle const dataset(
      H5Dcreate2(file, name.c_str(), type, *space, H5P_DEFAULT, *layout, H5P_DEFAULT));
  if (length == 0) return;
  checked(H5Dwrite(*dataset, memory_type<Array>(), H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
}

// Makes HDF5 keep its file in a string, which outlives it. H5Fget_file_image would be simpler, but
// in HDF5 1.10 its copy has a wrong checksum in the superblock.
H5FD_file_image_callbacks_t stored_in(std::string& image) {
  static constexpr auto resize = [](void* string, std::size_t size) -> void* {
    auto& bytes = *static_cast<std::string*>(string);
    bytes.resize(size);
    return bytes.data();
  };
  using Operation = H5FD_file_image_op_t;
  H5FD_file_image_callbacks_t callbacks{};
  callbacks.image_malloc = [](std::size_t size, Operation, void* string) {
    return resize(string, size);
  };
  callbacks.image_realloc = [](void*, std::size_t size, Operation, void* string) {
    return resize(string, size);
  };
  callbacks.image_free = [](void*, Operation, void*) -> herr_t { return 0; };
  callbacks.udata_copy = [](void* string) { return string; };
  callbacks.udata_free = [](void*) -> herr_t { return 0; };
  callbacks.udata = &image;
  return callbacks;
}

// Built in memory, because HDF5 does not recover from a write that fails.
void build_image(std::string const& name, Archive const& archive, Texts const& texts,
                 std::string& image) {
  Handle const access(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_fapl_core(*access, 1, false));
  auto callbacks = stored_in(image);
  checked(H5Pset_file_image_callbacks(*access, &callbacks));
  // The oldest layout that has checksums on all of its metadata.
  checked(H5Pset_libver_bounds(*access, H5F_LIBVER_V110, H5F_LIBVER_V110));
  Handle const creation(H5Pcreate(H5P_FILE_CREATE));
  drop_time_stamps(creation);
  Handle const file(H5Fcreate(name.c_str(), H5F_ACC_TRUNC, *creation, *access));
  write_format(*file);
  for (auto const& [array_name, values] : archive) write_array(*file, array_name, values);
  for (auto const& [text_name, text] : texts) write_array(*file, text_name, text);
  checked(H5Fflush(*file, H5F_SCOPE_GLOBAL));
}

std::size_t length_of(Handle const& space) {
  return static_cast<std::size_t>(checked(H5Sget_simple_extent_npoints(*space)));
}

int read_format(hid_t file) {
  Handle const attribute(H5Aopen(file, "format", H5P_DEFAULT));
  if (length_of(Handle(H5Aget_space(*attribute))) != 1) throw Hdf5Error("its format is no number");
  int format = 0;
  checked(H5Aread(*attribute, H5T_NATIVE_INT, &format));
  return format;
}

template <class Array>
Array read_array(hid_t dataset) {
  auto const length = length_of(Handle(H5Dget_space(dataset)));
  if (length == 0) return {};
  // HDF5 would silently read an unwritten chunk as zeros.
  if (H5Dget_storage_size(dataset) / sizeof(typename Array::value_type) < length) {
    throw Hdf5Error("data are missing");
  }
  Array values(length, 0);
  checked(H5Dread(dataset, memory_type<Array>(), H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
  return values;
}

Hdf5Contents read_arrays(hid_t file) {
  std::vector<std::string> names;
  auto const collect = [](hid_t, char const* name, H5L_info_t const*, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  checked(H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, collect, &names));
  Hdf5Contents contents;
  for (auto const& name : names) {
    Handle const object(H5Oopen(file, name.c_str(), H5P_DEFAULT));
    if (H5Iget_type(*object) != H5I_DATASET) continue;
    if (H5Tget_size(*Handle(H5Dget_type(*object))) == 1) {
      contents.texts[name] = read_array<std::string>(*object);
    } else {
      contents.arrays[name] = read_array<std::vector<double>>(*object);
    }
  }
  return contents;
}

}  // namespace

void write_archive(std::filesystem::path const& path, Archive const& archive) {
  replace_file(path, hdf5_image(path, archive, {}));
}

Archive read_archive(std::filesystem::path const& path) { return read_hdf5(path).arrays; }

std::string hdf5_image(std::filesystem::path const& path, Archive const& arrays,
                       Texts const& texts) {
  silence_hdf5();
  try {
    std::string image;
    build_image(partial_path(path).string(), arrays, texts, image);
    return image;
  } catch (Hdf5Error const& error) {
    throw RunError(fmt::format("cannot write {}: {}", path.string(), error.what()));
  }
}

Hdf5Contents read_hdf5(std::filesystem::path const& path) {
  silence_hdf5();
  try {
    Handle const file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
    if (int const format = read_format(*file); format < 1 || format > archive_format) {
      throw InputError(fmt::format(
          "{} has format {}, but this ekeland reads formats 1 to {}; use the version that wrote it",
          path.string(), format, archive_format));
    }
    return read_arrays(*file);
  } catch (Hdf5Error const& error) {
    throw DamagedFile(fmt::format("cannot read {} ({})", path.string(), error.what()));
  }
}

}  // namespace ekeland
