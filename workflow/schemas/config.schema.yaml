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
  algorithms:
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      anyOf: [{required: [callable]}, {required: [solver]}]
      lacks: a new algorithm needs either a callable or a solver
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
      required: [callable, lower, upper, optimum]
      properties:
        callable: {$ref: "#/$defs/callable"}
        vectorized: {type: boolean}
        label: {type: string}
        dimension: {$ref: "#/$defs/count"}
        lower: {$ref: "#/$defs/bound"}
        upper: {$ref: "#/$defs/bound"}
        optimum: {type: number}
        optimum_at: {$ref: "#/$defs/bound"}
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
        suite: {enum: [listed, authors, further, bbob]}
        settings: {enum: [stated, inferred]}
        algorithms: {$ref: "#/$defs/names"}
        functions: {$ref: "#/$defs/names"}
        subsets: {type: object, additionalProperties: {$ref: "#/$defs/names"}}
        dimension: {anyOf: [{$ref: "#/$defs/dimension"}, {$ref: "#/properties/dimension"}]}
        budget: {$ref: "#/$defs/budget"}
        marks: {type: array, items: {$ref: "#/$defs/budget"}}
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
        sizes:
          type: object
          additionalProperties:
            type: object
            required: [functions]
            properties: {functions: {$ref: "#/$defs/names"}}
        narrows: {type: boolean}
        optional: {type: boolean}
        cost: {type: object, additionalProperties: {type: number, minimum: 0}}
  questions:
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [studies]
      properties:
        studies:
          type: object
          minProperties: 1
          additionalProperties: {anyOf: [{const: all}, {$ref: "#/$defs/names"}]}
        functions: {$ref: "#/$defs/names"}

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
  bound: {type: [number, array], items: {type: number}, minItems: 1}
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
