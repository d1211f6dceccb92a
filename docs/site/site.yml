# Zensical's settings. build.py adds the pages, and paths here start from the folder build.
site_name: convex1d
docs_dir: pages
site_dir: site
use_directory_urls: false

validation:
  invalid_links: true
  invalid_link_anchors: true

theme:
  variant: classic
  font: false # the theme's own fonts come from the network
  features: [navigation.tabs, navigation.footer, search.highlight, toc.follow]
  palette:
    primary: blue grey

markdown_extensions:
  - tables
  - pymdownx.arithmatex:
      generic: true
      inline_syntax: [dollar]
      block_syntax: [dollar]
      tex_inline_wrap: ["", ""]
      tex_block_wrap: ["", ""]
  - formulas:Formulas
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3
      # The anchors that GitHub makes, so that one link serves in both places.
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [../src]
          options:
            allow_inspection: false
            extensions: [../docs/site/internals.py, ../docs/site/defaults.py]
            docstring_style: google
            docstring_options:
              returns_multiple_items: false
              returns_named_value: false
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 3
            inherited_members: true
            line_length: 88
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_labels: false
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
            signature_crossrefs: true
