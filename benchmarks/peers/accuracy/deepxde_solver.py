"""A physics-informed network in DeepXDE on TensorFlow's graphs, trained by Adam and then L-BFGS."""

import contextlib
import io
import math
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

import deepxde as dde
import numpy as np
from deepxde.backend import tf

from ..common import CORES, Doubles
from .problems import TARGET, Examiner, Problem
from .settings import PeerRun, Settings

Tensor = Any


class Finished(Exception):
    pass


class Referee:
    """Keeps the time of training, and ends it at the target or the limit."""

    def __init__(self, problem: Problem, model: Any, limit: float) -> None:
        self.examiner = Examiner(problem)
        self.model = model
        self.limit = limit
        self.history: list[tuple[float, float]] = []
        self.next_look = 0.0
        self.start = time.perf_counter()

    @contextlib.contextmanager
    def clock_stopped(self) -> Iterator[float]:
        seconds = time.perf_counter() - self.start
        yield seconds
        self.start = time.perf_counter() - seconds

    def look(self, weights: Doubles) -> None:
        """Called by SciPy after each step of L-BFGS, with weights that the session has not seen."""
        with self.clock_stopped() as seconds:
            if seconds < self.next_look:
                return
            error = self.examiner.error(partial(self.solution, weights))
            self.history.append((seconds, error))
            if error <= TARGET or seconds >= self.limit:
                raise Finished
            self.next_look = min(seconds + max(0.1, 0.02 * seconds), self.limit)

    def solution(self, weights: Doubles, points: Doubles) -> Any:
        feed = {self.model.net.inputs: points}
        for variable in tf.trainable_variables():
            values, weights = np.split(weights, [math.prod(variable.shape)])
            feed[variable] = values.reshape(variable.shape)
        return self.model.sess.run(self.model.net.outputs, feed)


def dense(inputs: Tensor, units: int, activation: Any = None, use_bias: bool = True) -> Tensor:
    """DeepXDE gives trial weights to the graph by feeding variables, which Keras layers ignore."""
    weights = tf.Variable(tf.glorot_uniform_initializer()([inputs.shape[1], units], inputs.dtype))
    outputs = inputs @ weights
    if use_bias:
        outputs = tf.nn.bias_add(outputs, tf.Variable(tf.zeros(units, inputs.dtype)))
    return activation(outputs) if activation else outputs


def make_network(problem: Problem, settings: Settings) -> Any:
    d = problem.dimension
    net = dde.nn.FNN([d + 1, *settings.layers, 1], "sin", "Glorot uniform")
    net._dense = dense
    centre = d * [problem.side / 2] + [0.5]
    scale = d * [settings.input_scale / (problem.side / 2)] + [settings.time_scale]
    net.apply_feature_transform(lambda points: (points - centre) * scale)

    def constrain(points: Tensor, output: Tensor) -> Tensor:
        """Builds in the initial values, and the boundary values if they are zero."""
        *coordinates, factor = tf.split(points, d + 1, axis=1)
        if problem.is_product:
            for x in coordinates:
                factor *= tf.sin(math.pi / problem.side * x)
        return problem.initial(tf, coordinates) + factor * output

    net.apply_output_transform(constrain)
    return net


def make_model(problem: Problem, settings: Settings, seed: int, threads: int) -> Any:
    tf.reset_default_graph()
    # DeepXDE's own function for this would also ask for slower, deterministic kernels.
    tf.set_random_seed(seed)
    np.random.seed(seed)
    d = problem.dimension

    def residual(points: Tensor, u: Tensor) -> Tensor:
        laplacian = sum(dde.grad.hessian(u, points, i=i, j=i) for i in range(d))
        return dde.grad.jacobian(u, points, j=d) - problem.conductivity * laplacian

    cube = dde.geometry.Hypercube(d * [0], d * [problem.side])
    region = dde.geometry.GeometryXTime(cube, dde.geometry.TimeDomain(0, 1))
    boundary = dde.icbc.DirichletBC(region, problem.exact, lambda _, on_boundary: on_boundary)
    data = dde.data.TimePDE(
        region,
        residual,
        [] if problem.is_product else [boundary],
        num_domain=settings.interior_points,
        num_boundary=settings.boundary_points,
    )
    model = dde.Model(data, make_network(problem, settings))
    # With -1 the calling thread runs the graph itself.
    config = tf.ConfigProto(
        use_per_session_threads=threads > 1,
        intra_op_parallelism_threads=1,
        inter_op_parallelism_threads=threads if threads > 1 else -1,
    )
    # Optimising the graph takes seconds, so it is done once and not twice.
    config.graph_options.rewrite_options.meta_optimizer_iterations = 1
    model.sess = tf.Session(config=config)
    model.compile("adam", lr=1e-2, loss_weights=settings.loss_weights)
    return model


def seconds_for_steps(problem: Problem, settings: Settings, threads: int) -> float:
    model = make_model(problem, settings, 0, threads)
    model.train(iterations=1, verbose=0)
    start = time.perf_counter()
    model.train(iterations=50, verbose=0)
    return time.perf_counter() - start


def train(model: Any, settings: Settings, referee: Referee) -> None:
    """Goes on until the referee ends it."""
    if settings.adam_iterations:
        model.train(iterations=settings.adam_iterations, verbose=0)
    with referee.clock_stopped():
        dde.optimizers.set_LBFGS_options(maxcor=50, gtol=0, maxiter=10**6)
        model.compile("L-BFGS", loss_weights=settings.loss_weights)
    # The callbacks of DeepXDE see no step of L-BFGS.
    model.train_step.minimize = partial(model.train_step.minimize, step_callback=referee.look)
    while True:
        model.train(verbose=0)
        # L-BFGS has stalled. New points give it a new start.
        model.data.train_distribution = "pseudo"
        model.data.resample_train_points()


def solve(problem: Problem, settings: Settings, seed: int, limit: float) -> PeerRun:
    with contextlib.redirect_stdout(io.StringIO()):
        # One thread can beat several on so small a network.
        choices = sorted({1, len(CORES)})
        threads = min(choices, key=partial(seconds_for_steps, problem, settings))
        model = make_model(problem, settings, seed, threads)
        referee = Referee(problem, model, limit)
        with contextlib.suppress(Finished):
            train(model, settings, referee)
    seconds = referee.history[-1][0]
    error = min(error for _, error in referee.history)
    return PeerRun(settings, threads, seconds, error, referee.history)
