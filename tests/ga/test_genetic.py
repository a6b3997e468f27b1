import numpy as np
import pytest

from cnrga.ga.genetic import ALL_VARIANTS, GeneticAlgorithm
from cnrga.partition import regions_for_order

LOWER, UPPER = np.full(3, -1.0), np.full(3, 2.0)
# A clipped step often repeats a point on the face of a region, which then widens.
UNCLIPPED = [name for name in ALL_VARIANTS if name.split("-")[1] not in ("polynomial", "breeder")]


def generations(variant, count=25, **settings):
    """The algorithm after each ask but the first, with the points that it asked for."""
    rng = np.random.default_rng(5)
    start = rng.uniform(LOWER, UPPER, (9, 3))
    algorithm = GeneticAlgorithm(LOWER, UPPER, start, 100, rng, variant, **settings)
    points = algorithm.ask()
    assert (points == start).all()
    for _ in range(count):
        algorithm.tell(points, (points**2).sum(axis=1))
        points = algorithm.ask()
        yield algorithm, points


@pytest.mark.parametrize("variant", UNCLIPPED)
def test_the_switches_decide_who_mutates_and_how(variant):
    _, mutation, trigger = variant.split("-")
    mutants = 0
    for algorithm, points in generations(variant):
        brood, archive = algorithm.brood, algorithm.archive.points
        seen = [tuple(point) for point in [*archive[: brood.first], *brood.children]]
        revisited = [seen[i] in seen[:i] for i in range(brood.first, len(seen))]
        assert algorithm.revisited.tolist() == revisited
        assert brood.mutated.tolist() == (revisited if trigger == "revisit" else [True] * 9)
        changed = (points != brood.children).sum(axis=1)
        assert (changed == brood.mutated * (3 if mutation == "box" else 1)).all()
        assert ((brood.low <= points) & (points <= brood.high))[brood.mutated].all()
        assert (archive[brood.first :] == points).all()
        mutants += brood.mutated.sum()
    assert mutants > 20


@pytest.mark.parametrize("variant", [name for name in UNCLIPPED if name[0] in "ic"])
def test_one_growing_tree_gives_the_regions_of_a1_without_its_shuffle(variant):
    for algorithm, _ in generations(variant):
        brood = algorithm.brood
        for i in np.flatnonzero(brood.mutated):
            known = brood.first + (i if variant.startswith("incremental") else 0)
            archive = algorithm.archive.points[:known]
            low, high = regions_for_order(archive, brood.children[[i]], LOWER, UPPER)
            assert (brood.low[i] == low).all() and (brood.high[i] == high).all()


@pytest.mark.parametrize("variant", ["reshuffled-gene-always", "incremental-gene-always"])
@pytest.mark.parametrize("memory", [12, None])
def test_only_remembered_points_and_members_of_the_population_place_cuts(variant, memory):
    older_cuts, members = 0, []
    for algorithm, _ in generations(variant, memory=memory):
        brood, archive = algorithm.brood, algorithm.archive.points
        members.append(algorithm.population)
        latest = np.arange(max(0, brood.first - 12), len(archive))
        recent = archive[np.concatenate([latest, *members[-2:]])]
        cuts = np.concatenate([(recent / 2 + recent[:, None] / 2).ravel(), LOWER, UPPER])
        older_cuts += np.isin([brood.low, brood.high], cuts, invert=True).sum()
    assert (older_cuts == 0) == (memory is not None)


@pytest.mark.parametrize("pairing", ["random", "permutation"])
def test_the_population_is_the_best_of_all_and_breeds_the_children(pairing):
    for algorithm, _ in generations("rp-ogf", pairing=pairing):
        archive, first = algorithm.archive, algorithm.brood.first
        best = np.argsort(archive.values[:first], kind="stable")[:9]
        assert (algorithm.population == best).all()
        assert algorithm.survivors.tolist() == [row in best for row in range(first - 9, first)]
        genes = algorithm.brood.children[:, None] == archive.points[best]
        assert genes.any(axis=1).all()


def test_without_a_tree_every_region_is_the_box():
    for algorithm, _ in generations("whole-gene-always", 3):
        assert (algorithm.brood.low == LOWER).all() and (algorithm.brood.high == UPPER).all()


def test_an_unknown_pairing_is_refused():
    with pytest.raises(ValueError, match="pairing must be one of random, permutation"):
        next(generations("cnrga", pairing="roulette"))
