"""The second stage: what a design only implies, such as each duct's section and airflow, and data at their duty."""
