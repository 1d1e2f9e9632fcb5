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
from .problems import TARGET, Examiner, Problem, Walls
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
    centre = [side / 2 for side in (*problem.sides, problem.final_time)]
    scale = d * [settings.input_scale / (max(problem.sides) / 2)]
    scale.append(settings.time_scale / problem.final_time)
    net.apply_feature_transform(lambda points: (points - centre) * scale)

    def constrain(points: Tensor, output: Tensor) -> Tensor:
        """Builds in cold walls, and the initial values unless they contradict those."""
        *coordinates, time = tf.split(points, d + 1, axis=1)
        if problem.walls is Walls.COLD:
            for x, side in zip(coordinates, problem.sides, strict=True):
                output *= tf.sin(math.pi / side * x)
        if settings.initial_points:
            return output
        return problem.initial(tf, coordinates) + time * output

    net.apply_output_transform(constrain)
    return net


def penalties(problem: Problem, settings: Settings, region: Any) -> list[Any]:
    def initial(points: Doubles) -> Any:
        return problem.initial(np, np.split(points, problem.dimension + 1, axis=1)[:-1])

    def everywhere(_: Doubles, is_there: bool) -> bool:
        return is_there

    terms = []
    if problem.walls is Walls.GIVEN:
        terms.append(dde.icbc.DirichletBC(region, problem.exact, everywhere))
    if problem.walls is Walls.INSULATED:
        terms.append(dde.icbc.NeumannBC(region, lambda points: 0 * points[:, :1], everywhere))
    if settings.initial_points:
        terms.append(dde.icbc.IC(region, initial, everywhere))
    return terms


def make_model(problem: Problem, settings: Settings, seed: int, threads: int) -> Any:
    tf.reset_default_graph()
    # DeepXDE's own function for this would also ask for slower, deterministic kernels.
    tf.set_random_seed(seed)
    np.random.seed(seed)
    d = problem.dimension

    def residual(points: Tensor, u: Tensor) -> Tensor:
        laplacian = sum(dde.grad.hessian(u, points, i=i, j=i) for i in range(d))
        rest = dde.grad.jacobian(u, points, j=d) - problem.conductivity * laplacian
        *coordinates, time = tf.split(points, d + 1, axis=1)
        source = problem.source(tf, coordinates, time)
        return rest if source is None else rest - source

    box = dde.geometry.Hypercube(d * [0], list(problem.sides))
    region = dde.geometry.GeometryXTime(box, dde.geometry.TimeDomain(0, problem.final_time))
    data = dde.data.TimePDE(
        region,
        residual,
        penalties(problem, settings, region),
        num_domain=settings.interior_points,
        num_boundary=settings.boundary_points,
        num_initial=settings.initial_points,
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
