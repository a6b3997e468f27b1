import pytest
import yaml
from snakemake.cli import parse_config

from cnrga.record.recipe import recipe
from cnrga.study.config import folder, is_final, load, typed
from cnrga.study.design import design, entry
from cnrga.study.keywords import check_keywords
from cnrga.study.plan import Plan

OWN = {"callable": "math:fsum", "dimension": 3, "lower": 0, "upper": 1, "optimum": 0}


def test_only_the_unmodified_full_preset_is_final():
    assert is_final(load())
    assert folder(load({"preset": "full"})) == "results/full"
    assert folder(load({"preset": "quick"})) == "results/quick"
    assert not is_final(load({"preset": "quick"}))
    overrides = [{"runs": 30}, {"runs": 31}, {"functions": "f1"}, {"seed": 1}, {"name": "mine"}]
    configs = [load(override) for override in [*overrides, {"problems": {"sum": OWN}}]]
    assert not any(map(is_final, configs))
    assert len({"results/full", *map(folder, configs)}) == len(configs) + 1


def test_narrowing_reaches_every_study():
    entries = design(load({"functions": "f1, F7", "runs": 30}))
    assert {(entry.function, entry.runs) for entry in entries} == {("f1", 30), ("f7", 30)}


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"prest": "quick"}, "'prest'. Choose from preset, seed"),
        ({"preset": "fast"}, "'fast'. Choose from full, quick, smoke"),
        ({"functions": "f1,f35"}, "'f35'. Choose from f1, f2"),
        ({"reuse": "maybe"}, "reuse: 'maybe' is not of type 'boolean'"),
        ({"compare": "de", "functions": "f20"}, "cannot run on f20. The study .*further"),
        ({"compare": "de", "functions": "f12", "dimension": 3}, "dimension 2 only"),
        ({"compare": "de", "functions": "bbob1", "dimension": 1}, "dimension"),
        ({"compare": "de", "budget": 1e12}, "more than"),
        ({"algorithms": {"de": {"sweep": {"amplification": []}}}}, "sweep"),
        ({"algorithms": {"rp-ogf": {"settings": {"step": "steps.gaussian"}}}}, "steps:gaussian"),
        ({"problems": {"sum": OWN | {"data": ["absent.csv"]}}}, "the data file absent.csv"),
        ({"compare": "de,pso"}, "algorithm to compare: 'pso'. Choose from rp-ogf"),
        ({"study": "fair"}, "needs compare"),
        ({"algorithms": {"de": {"solver": "math:fsum"}}}, "belongs to a built-in algorithm"),
        ({"algorithms": {"a": {"solver": "a:b", "settings": {"solver": 1}}}}, "another name"),
        ({"algorithms": {"new": {"label": "new"}}}, "needs either a callable or a solver"),
        ({"algorithms": {"new": {"solver": "os:getcwd", "settings": {"x": 1}}}}, "of new: 'x'"),
        ({"runs": 10**9}, "runs: 1,000,000,000 runs of each cell would take"),
        ({"runs": 0}, "runs: 0 is less than the minimum of 1"),
        ({"runs": 2.5}, "runs: 2.5 is not of type 'integer'"),
        ({"name": "../up"}, "not a name of letters"),
        ({"studies": {"fair": {"suite": "own"}}}, "not one of .'listed', 'authors'."),
        ({"studies": {"fair": {"algorithms": ["cma"]}}}, "'cma'. Choose from rp-ogf"),
        ({"algorithms": {"new": {"calable": "a:b"}}}, "'calable'. Choose from callable"),
        ({"algorithms": {"new": {"callable": "nowhere:b"}}}, "No module named 'nowhere'"),
        ({"algorithms": {"de": {"settings": {"cr": 1}}}}, "setting of de: 'cr'. Choose from"),
        ({"readings": {"de": {"high": {"inferred": "x"}}}}, "'x'. Choose from stated"),
        ({"problems": {"f1": OWN}}, "belongs to a built-in function"),
        ({"problems": {"sum": OWN | {"lower": [0, 0]}}}, "one number or 3 numbers"),
        ({"problems": {"sum": OWN | {"upper": -1}}}, "lower below upper"),
        ({"problems": {"sum": OWN | {"studies": ["fiar"]}}}, "'fiar'. Choose from as-written"),
        ({"experiments": {"cost": {"sizes": {"full": {"x": 1}}}}}, "of cost: 'x'. Choose from"),
        ({"experiments": {"cost": {"sizes": {"ful": {"functions": ["f1"]}}}}}, "mean 'full'"),
        ({"experiments": {"cost": {"cost": {"ful": 1}}}}, "mean 'full'"),
        ({"experiments": {"cots": {"optional": True}}}, "mean 'cost'"),
        ({"experiments": {"cost": {"sizes": {"full": {"functions": ["f0"]}}}}}, "'f0'. Choose"),
        ({"presets": {"quik": {"runs": 3}}}, "mean 'quick'"),
        ({"presets": {"quick": {"optional": ["archiv"]}}}, "mean 'archive'"),
        ({"studies": {"fiar": {"functions": ["f1"]}}}, "mean 'fair'"),
        ({"algorithms": {"dee": {"settings": {"crossover_rate": 1}}}}, "mean 'de'"),
        ({"questions": {"ranking": {"studies": {"fair": ["de"]}}}}, "belongs to a built-in"),
        ({"questions": {"mine": {"studies": {"fiar": ["de"]}}}}, "mean 'fair'"),
    ],
)
def test_a_mistake_is_refused_with_its_cause(overrides, message):
    with pytest.raises(ValueError, match=message):
        check_keywords(plan := Plan(load(overrides)))
        recipe(plan, plan.question("compare") if "compare" in overrides else plan.default)


def test_a_new_definition_joins_the_studies_that_it_names_or_else_the_papers():
    random = {"callable": "cnrga.baselines.uniform:UniformSampling"}
    algorithms = {"anywhere": random, "once": random | {"studies": ["fair"]}}
    entries = design(load({"problems": {"sum": OWN}, "algorithms": algorithms}))
    paper = {"as-written", "as-run", "fair"}
    assert {entry.study for entry in entries if entry.function == "sum"} == paper
    assert {entry.study for entry in entries if entry.algorithm == "anywhere"} == paper
    assert {entry.study for entry in entries if entry.algorithm == "once"} == {"fair"}


def test_an_exponent_without_a_point_is_a_number():
    config = load({"algorithms": {"de": {"label": "1e3", "settings": {"crossover_rate": "1e-1"}}}})
    assert config["algorithms"]["de"]["settings"] == {"crossover_rate": 0.1}
    assert config["algorithms"]["de"]["label"] == "1e3"


def test_reuse_changes_neither_the_folder_nor_the_right_to_publish():
    assert is_final(load({"reuse": True}))
    assert folder(load({"reuse": True, "runs": 30})) == folder(load({"runs": 30}))


def test_nested_values_of_the_command_line_mean_what_they_do_in_a_file():
    text = "{de: {label: 20, settings: {population: 30, force_gene: false, box: [1, 2.5, x, ~]}}}"
    command_line = parse_config([f"algorithms={text}", "reuse=true", "functions=f1"])
    quoted_in_a_file = {"seed": "7"}
    found = typed(quoted_in_a_file | command_line, command_line)
    expected = yaml.safe_load(text.replace("20", "'20'"))
    assert found == {"seed": "7", "algorithms": expected, "reuse": True, "functions": "f1"}


def test_the_command_line_of_an_outer_workflow_is_not_ours():
    outer = parse_config(["seed=7", "sample=3", "preset=quick", "sizes={high: {budget: 9}}"])
    assert typed({"preset": "smoke"}, outer) == {"preset": "smoke"}


def test_names_and_numbers_may_be_typed_as_people_do():
    typed_loosely = load({"compare": "DE,cNrGA/RP/OGF,", "functions": "F11", "budget": "4e3"})
    plain = load({"compare": "de,rp-ogf", "functions": "f11", "budget": 4000})
    assert typed_loosely | {"name": ""} == plain | {"name": ""}


def test_a_users_setting_is_not_overridden_by_an_inferred_one():
    config = load({"algorithms": {"de": {"settings": {"crossover_rate": 0.9}}}})
    assert entry(config, "as-run", "f1", "de").cell.settings["crossover_rate"] == 0.9


def test_a_setting_with_the_name_of_one_of_the_configs_texts_stays_a_number():
    def overrides(value):
        settings = dict.fromkeys(["data", "name", "label"], value)
        return {"algorithms": {"de": {"label": value, "settings": settings}}}

    for given in (overrides(0.5), typed(overrides("0.5"), overrides("0.5"))):
        found = load(given)["algorithms"]["de"]
        assert found["label"] == "0.5"
        assert [found["settings"][key] for key in ("data", "name", "label")] == [0.5] * 3
