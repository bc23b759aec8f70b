"""Releasing and marking assignments, on top of nbgrader. Needs the ``course`` extra.

A folder imports only those before it: release, analysis, submissions, execution, scoring, sheet,
reports. All may use ``notebook_io`` and ``marks``. Start reading at ``grade``.
"""
