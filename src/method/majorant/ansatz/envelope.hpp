#pragma once

// The envelope vanishes on the faces whose Dirichlet data are built in. Each shape overloads
//
//   set_envelope(shape, sites, at)   writes its value, slopes and weighted Laplacian at some points
//   envelope_factors(shape, ...)     its factors along the axes, on equal cells, if it is a product

#include "method/majorant/ansatz/ball_envelope.hpp"
#include "method/majorant/ansatz/box_envelope.hpp"
#include "method/majorant/ansatz/hole_envelope.hpp"
