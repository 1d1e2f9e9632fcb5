// ekeland._core, which the package around it calls from one thread of its own.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include <algorithm>

#include "app/command_line.hpp"
#include "app/process.hpp"
#include "app/terminal.hpp"
#include "ekeland/core/error.hpp"
#include "python/job.hpp"

namespace ekeland::python {
namespace {

namespace nb = nanobind;

using PointArray = nb::ndarray<double const, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using ResultArray = nb::ndarray<double, nb::c_contig, nb::device::cpu>;

// A message may quote a file name, which need not be UTF-8.
void set_error(PyObject* type, std::string const& message) {
  PyErr_SetObject(
      type, nb::steal(PyUnicode_DecodeUTF8(message.data(), static_cast<Py_ssize_t>(message.size()),
                                           "replace"))
                .ptr());
}

void translate(std::exception_ptr const& pointer, void* /*payload*/) {
  try {
    std::rethrow_exception(pointer);
  } catch (InputError const& error) {
    set_error(PyExc_ValueError, error.what());
  } catch (std::runtime_error const& error) {
    set_error(PyExc_RuntimeError, cause_of(error));
  }
}

void evaluate_into(SolvedRun const& run, std::optional<double> time, PointArray const& points,
                   bool wants_gradient, ResultArray const& result) {
  auto const d = static_cast<std::size_t>(run.dimension());
  if (points.shape(1) != d || result.size() != points.shape(0) * (wants_gradient ? d : 1))
    throw InputError("the arrays do not fit the dimension");
  nb::gil_scoped_release const release;
  auto const values = run.evaluate(time, points.data(), points.shape(0), wants_gradient);
  std::copy(values.begin(), values.end(), result.data());
}

int run_program(std::vector<nb::bytes> const& arguments) {
  std::vector<std::string> words;
  words.reserve(arguments.size());
  for (nb::bytes const& word : arguments) words.emplace_back(word.c_str(), word.size());
  set_up_process();
  return static_cast<int>(run_command_line(words));
}

void define(nb::module_& module) {
  using Released = nb::call_guard<nb::gil_scoped_release>;
  // Solutions may outlive the module.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  module.attr("version") = program_version();
  module.def("run_program", run_program);
  nb::class_<SolvedRun>(module, "SolvedRun")
      .def(nb::init<std::filesystem::path const&>(), Released())
      .def_prop_ro("dimension", &SolvedRun::dimension)
      .def_prop_ro("reached_time", &SolvedRun::reached_time)
      .def("evaluate_into", evaluate_into, nb::arg().none(), nb::arg(), nb::arg(),
           nb::arg().noconvert());
  nb::class_<Job>(module, "Job")
      .def(nb::init<>())
      .def("read", &Job::read, nb::arg(), nb::arg().none(), nb::arg(), Released())
      .def("solve", &Job::solve, nb::arg().none(), nb::arg(), Released())
      .def("summary", &Job::summary)
      .def("stop", &Job::stop)
      .def("progress", &Job::progress);
}

}  // namespace
}  // namespace ekeland::python

// NOLINTNEXTLINE(performance-unnecessary-value-param): the macro's own signature
NB_MODULE(_core, module) { ekeland::python::define(module); }
