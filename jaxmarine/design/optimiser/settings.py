"""Every number that steers the optimiser, in one place."""

from dataclasses import dataclass

import optax

_SUBPROBLEM_STEPS = 3000
_ADAM = optax.adam(optax.exponential_decay(0.1, _SUBPROBLEM_STEPS, 0.01), b2=0.99)


@dataclass(frozen=True, kw_only=True)
class OptimiserSettings:
    """The settings of `optimize` and `minimize`.

    A move is a share of a variable's range, which is logarithmic if its lower bound is positive. A gain, a margin or
    an excess is a change in the logarithm of the cost or of a usage, so 0.003 is 0.3 %.
    """

    # The subproblem: one linear program in the logarithms, within move limits.
    optimiser: optax.GradientTransformation = _ADAM
    """Any of optax's. It works on a scale on which the move limits are 1 apart. A subproblem that it does not solve
    to the tolerance goes to the default, which is Adam with a falling rate."""
    subproblem_steps: int = _SUBPROBLEM_STEPS
    subproblem_tolerance: float = 1e-3
    """On the duality gap and on each violation, as shares of what the move limits could change them by."""
    penalty: float = 0.5
    """That of the augmented Lagrangian."""
    multiplier_lag: float = 10.0
    """Multipliers follow their constraints over this many steps, so that the design can keep up."""
    largest_multiplier: float = 30.0
    """A constraint that cannot be met stops pulling harder here, and leaves the others their say."""

    # The descent: subproblems in turn, under one model of the loads.
    descent_steps: int = 40
    largest_move: float = 0.2
    least_move: float = 5e-4
    patience: int = 10
    """A descent ends after this many steps that gain less than `least_gain`."""
    least_gain: float = 2e-4
    restart_gain: float = 0.003
    """A descent from another start is kept if it ends this much lower."""
    merit_penalty: float = 3.0
    """The weight of the excess against the cost, when two designs are compared."""
    ignored_excess: float = 5e-4

    # The search: simulations in turn, and then confirmations in unseen seas.
    first_reach: float = 0.7
    """How far a descent may go from the design that was simulated."""
    exploring_simulations: int = 2
    """After these first ones, a chain with local optima also descends from other starts."""
    settled_gain: float = 0.004
    standard_errors: float = 3.7
    """The margin for sampling. A user's own evaluation differs from the one that set the margin by sqrt(2) standard
    errors, and several constraints bind, each of which must hold."""
    margin_cuts: int = 3
    least_margin_share: float = 0.4
    """A place that cannot keep its margin for sampling has it cut, so many times at most, and no lower than this."""
    least_margin: float = 0.003
    """For the rounding of the variables, and the descent's own tolerance."""
    slack: float = 0.003
    """A usage this far over its margin still counts as on it."""
    hopeless_excess: float = 0.3
    confirmations: int = 6
    binding_multiplier: float = 1e-4
    """A constraint with a larger multiplier is reported as binding."""

    # Setting aside a limit that the variables have no hold on.
    weak_slope: float = 0.4
    """A variable that changes a log usage by less than this, from bound to bound, does not size that place."""
    cure_steps: int = 8
    incurable_excess: float = 0.2
    """Such a place is set aside if it is still this far over its limit after `cure_steps` steps to lower it."""

    # The rounding to stock sizes.
    rounding_reach: float = 0.1
    repairs: int = 60
    trims: int = 20
    rounding_confirmations: int = 3
    corrections: int = 3
    """Further confirmations, for a chain with a finer model."""
    agreed_excess: float = 0.03
    """How much of a sampling margin the finer model may take, and call for no new round."""
    nearly_binding: float = 0.03
    """After a failure, the constraints this close to their limits are tightened."""
    reported_setback: float = 0.1
