// VTK's own compressor and base64 stream take longer than a small problem takes to solve. These
// faster ones write the same format.

#include "vti_encoder.hpp"

#include <libdeflate.h>
#include <vtkBase64Utilities.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkOutputStream.h>
#include <vtkXMLImageDataWriter.h>
#include <vtkZLibDataCompressor.h>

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
  size_t CompressBuffer(unsigned char const* from, size_t size, unsigned char* to,
                        size_t space) override {
    return fastest_ ? libdeflate_zlib_compress(fastest_.get(), from, size, to, space) : 0;
  }

  std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> fastest_{
      libdeflate_alloc_compressor(1), libdeflate_free_compressor};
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
    text_.resize((bytes_.size() + 2) / 3 * 4);
    vtkBase64Utilities::Encode(bytes_.data(), bytes_.size(), text_.data());
    bytes_.clear();
    return vtkOutputStream::Write(text_.data(), text_.size());
  }

 private:
  std::vector<unsigned char> bytes_;
  std::vector<unsigned char> text_;
};

class Writer : public vtkXMLImageDataWriter {
 public:
  static Writer* New() { return registered(new Writer); }
  using vtkXMLImageDataWriter::SetDataStream;
};

}  // namespace

std::string encode_vti(vtkImageData& image) {
  vtkNew<Writer> writer;
  writer->SetInputData(&image);
  writer->SetDataModeToBinary();
  writer->SetHeaderTypeToUInt64();
  writer->SetCompressor(vtkNew<Compressor>());
  writer->SetDataStream(vtkNew<Base64Stream>());
  writer->WriteToOutputStringOn();
  return writer->Write() == 0 ? std::string() : writer->GetOutputString();
}

}  // namespace ekeland
