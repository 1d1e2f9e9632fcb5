// VTK's own compressor and base64 stream take longer than a small problem takes to solve. These
// faster ones write the same format.

#include "vtk_encoder.hpp"

#include <libdeflate.h>
#include <vtkBase64Utilities.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkOutputStream.h>
#include <vtkPolyData.h>
#include <vtkXMLImageDataWriter.h>
#include <vtkXMLPolyDataWriter.h>
#include <vtkZLibDataCompressor.h>

#ifdef EKELAND_ISAL
#include <isa-l/igzip_lib.h>
#endif

#include <memory>
#include <vector>

namespace ekeland {
namespace {

template <class Object>
Object* registered(Object* object) {
  object->InitializeObjectBase();
  return object;
}

// Without a vtkTypeMacro it keeps the class name of its base, by which a reader knows the format.
class Compressor : public vtkZLibDataCompressor {
 public:
  static Compressor* New() { return registered(new Compressor); }

  size_t GetMaximumCompressionSpace(size_t size) override {
    return libdeflate_zlib_compress_bound(nullptr, size);
  }

 private:
#ifdef EKELAND_ISAL
  size_t CompressBuffer(unsigned char const* from, size_t size, unsigned char* to,
                        size_t space) override {
    isal_deflate_stateless_init(stream_.get());
    stream_->level = 1;
    stream_->level_buf = work_.data();
    stream_->level_buf_size = work_.size();
    stream_->gzip_flag = IGZIP_ZLIB;
    stream_->end_of_stream = 1;
    stream_->next_in = const_cast<unsigned char*>(from);
    stream_->avail_in = size;
    stream_->next_out = to;
    stream_->avail_out = space;
    return isal_deflate_stateless(stream_.get()) == COMP_OK ? stream_->total_out : 0;
  }

  std::unique_ptr<isal_zstream> stream_ = std::make_unique<isal_zstream>();
  std::vector<unsigned char> work_ = std::vector<unsigned char>(ISAL_DEF_LVL1_LARGE);
#else
  size_t CompressBuffer(unsigned char const* from, size_t size, unsigned char* to,
                        size_t space) override {
    return fastest_ ? libdeflate_zlib_compress(fastest_.get(), from, size, to, space) : 0;
  }

  std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> fastest_{
      libdeflate_alloc_compressor(1), libdeflate_free_compressor};
#endif
};

// Encodes an array at once, where VTK's stream passes on four characters at a time.
class Base64Stream : public vtkOutputStream {
 public:
  static Base64Stream* New() { return registered(new Base64Stream); }

  int Write(void const* data, size_t size) override {
    auto const* const first = static_cast<unsigned char const*>(data);
    bytes_.insert(bytes_.end(), first, first + size);
    return 1;
  }

  int EndWriting() override {
    constexpr char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::size_t const triplets = bytes_.size() / 3;
    text_.resize((bytes_.size() + 2) / 3 * 4);
    unsigned char const* from = bytes_.data();
    unsigned char* to = text_.data();
    for (std::size_t i = 0; i < triplets; ++i, from += 3, to += 4) {
      unsigned const bits = from[0] << 16U | from[1] << 8U | from[2];
      for (unsigned digit = 0; digit < 4; ++digit)
        to[digit] = digits[bits >> (18 - 6 * digit) & 63U];
    }
    vtkBase64Utilities::Encode(from, bytes_.size() % 3, to);
    bytes_.clear();
    return vtkOutputStream::Write(text_.data(), text_.size());
  }

 private:
  std::vector<unsigned char> bytes_;
  std::vector<unsigned char> text_;
};

template <class Base>
class Writer : public Base {
 public:
  static Writer* New() { return registered(new Writer); }
  using Base::SetDataStream;
};

template <class Base>
std::string encode(vtkDataSet& data) {
  vtkNew<Writer<Base>> writer;
  writer->SetInputData(&data);
  writer->SetDataModeToBinary();
  writer->SetHeaderTypeToUInt64();
  writer->SetCompressor(vtkNew<Compressor>());
  writer->SetDataStream(vtkNew<Base64Stream>());
  writer->WriteToOutputStringOn();
  return writer->Write() == 0 ? std::string() : writer->GetOutputString();
}

}  // namespace

std::string encode_vti(vtkImageData& image) { return encode<vtkXMLImageDataWriter>(image); }

std::string encode_vtp(vtkPolyData& surface) { return encode<vtkXMLPolyDataWriter>(surface); }

}  // namespace ekeland
