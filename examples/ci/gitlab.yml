# For .gitlab-ci.yml in a copy of this project.
# To gate an implementation of your own, add --subject or --exec to the check.
default:
  image: debian:12

workflow:
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH

stages: [check, merge]

check:
  stage: check
  parallel: 2
  script:
    - >-
      scripts/impcheck check --seed "$CI_PIPELINE_ID" --cases 100000 --corpus corpus/regressions
      --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --report "shard-$CI_NODE_INDEX.json"
  artifacts:
    when: always
    paths: [shard-*.json, corpus/regressions]

merge:
  stage: merge
  when: always
  script:
    - scripts/impcheck merge shard-*.json --junit report.xml --html report.html
  artifacts:
    when: always
    paths: [report.html]
    reports:
      junit: report.xml

fuzz:
  stage: check
  script:
    - scripts/fuzz --runs 100000
  artifacts:
    when: on_failure
    paths: [corpus/fuzz]

speed:
  stage: check
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: 0
  script:
    # The image has no git, which this script installs.
    - scripts/bench --against "$CI_MERGE_REQUEST_DIFF_BASE_SHA"
