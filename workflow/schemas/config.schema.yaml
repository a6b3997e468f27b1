$schema: "https://json-schema.org/draft/2020-12/schema"
description: The merged files of config/ with a user's overrides. config/README.md explains the keys.
type: object
additionalProperties: false
required: [preset, seed, presets, sizes, algorithms, studies]
properties:
  preset: {type: string}
  seed: {type: integer, minimum: 0}
  name: {$ref: "#/$defs/name"}
  functions: {$ref: "#/$defs/names"}
  runs: {$ref: "#/$defs/count"}
  compare: {$ref: "#/$defs/names"}
  study: {type: string}
  dimension: {type: array, items: {$ref: "#/$defs/dimension"}, minItems: 1, uniqueItems: true}
  budget: {$ref: "#/$defs/budget"}
  reuse: {type: boolean}
  presets:
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [runs, side_runs, runs_per_job]
      properties:
        runs: {$ref: "#/$defs/count"}
        side_runs: {$ref: "#/$defs/count"}
        runs_per_job: {$ref: "#/$defs/count"}
        max_budget: {$ref: "#/$defs/count"}
        reading_functions: {$ref: "#/$defs/count"}
        optional: {type: array, items: {$ref: "#/$defs/name"}}
  sizes:
    type: object
    additionalProperties: false
    required: [high, plane]
    properties:
      high: {$ref: "#/$defs/size"}
      plane: {$ref: "#/$defs/size"}
  function_costs:
    type: object
    propertyNames: &suites {enum: [listed, authors, further]}
    additionalProperties: {type: object, additionalProperties: {type: number, minimum: 1}}
  algorithms:
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        callable: {$ref: "#/$defs/callable"}
        solver: {$ref: "#/$defs/callable"}
        label: {type: string}
        settings: {$ref: "#/$defs/settings"}
        sweep:
          type: object
          description: "one setting with its values, such as {crossover_rate: [0.1, 0.5]}"
          minProperties: 1
          maxProperties: 1
          properties:
            population: &counts {type: array, items: {$ref: "#/$defs/count"}, minItems: 1, uniqueItems: true}
            budget: *counts
          additionalProperties:
            type: array
            description: a list of at least one value, none of them twice
            minItems: 1
            uniqueItems: true
        cost: {type: number, exclusiveMinimum: 0}
        data: {$ref: "#/$defs/paths"}
        studies: {$ref: "#/$defs/names"}
  problems:
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [callable, dimension, lower, upper, optimum]
      properties:
        callable: {$ref: "#/$defs/callable"}
        vectorized: {type: boolean}
        label: {type: string}
        dimension: {$ref: "#/$defs/count"}
        lower: {$ref: "#/$defs/bound"}
        upper: {$ref: "#/$defs/bound"}
        optimum: {type: number}
        data: {$ref: "#/$defs/paths"}
        studies: {$ref: "#/$defs/names"}
  studies:
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [suite, settings, algorithms]
      properties:
        suite: *suites
        settings: {enum: [stated, inferred]}
        algorithms: {$ref: "#/$defs/names"}
        functions: {$ref: "#/$defs/names"}
        subsets: {type: object, additionalProperties: {$ref: "#/$defs/names"}}
        dimension: {$ref: "#/$defs/dimension"}
        budget: {$ref: "#/$defs/budget"}
        side: {type: boolean}
        optional: {type: boolean}
        most_runs: {$ref: "#/$defs/count"}
        transform: {$ref: "#/$defs/callable"}
  readings:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        high: {$ref: "#/$defs/comparison"}
        plane: {$ref: "#/$defs/comparison"}
  experiments:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      required: [sizes]
      properties:
        each: {type: object, additionalProperties: {type: array, minItems: 1}}
        sizes: {type: object, additionalProperties: {type: object}}
        per_job:
          type: object
          additionalProperties: {type: object, additionalProperties: {$ref: "#/$defs/count"}}
        alone: {type: boolean}
        narrows: {type: boolean}
        optional: {type: boolean}
        cost: {type: object, additionalProperties: {type: number, minimum: 0}}
  questions:
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        studies:
          type: object
          additionalProperties: {anyOf: [{const: all}, {$ref: "#/$defs/names"}]}
        functions: {$ref: "#/$defs/names"}
        experiments: {type: array, items: {type: string}}

$defs:
  count: {type: integer, minimum: 1}
  dimension: {type: integer, minimum: 1, maximum: 2000}
  budget:
    type: [integer, string]
    minimum: 1
    pattern: "^[1-9]\\d*(e\\d)?\\*?[dD]$"
    description: a number of evaluations, such as 4000, or of evaluations for each variable, such as 500D
  name:
    type: string
    pattern: "^[A-Za-z0-9][A-Za-z0-9_.-]*$"
    description: a name of letters, digits, dots, hyphens and underscores
  names: {type: array, items: {type: string}, minItems: 1, uniqueItems: true}
  paths: {type: array, items: {type: string, minLength: 1}}
  callable:
    type: string
    pattern: "^[\\w.]+:[\\w.]+$"
    description: a callable, written as module:name
  bound: {type: [number, array], items: {type: number}}
  size:
    type: object
    additionalProperties: false
    required: [population, budget]
    properties: &size
      population: {$ref: "#/$defs/count"}
      budget: {$ref: "#/$defs/count"}
  settings: {type: object, properties: *size}
  comparison:
    type: object
    additionalProperties: false
    required: [functions, inferred, candidates]
    properties:
      functions: {$ref: "#/$defs/names"}
      inferred: {type: string}
      candidates:
        type: object
        propertyNames: {$ref: "#/$defs/name"}
        additionalProperties:
          type: object
          additionalProperties: false
          required: [label, settings]
          properties:
            label: {type: string}
            settings: {$ref: "#/$defs/settings"}
            listed: {$ref: "#/$defs/names"}
