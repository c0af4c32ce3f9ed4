import { columnsOf, resultsOf, type AnySolution, type Field } from './results.js';
import { Sink } from '../formats/bytes/sink.js';

const NUMBERS_AT_ONCE = 4096;

/** `summary`, followed by the mesh and each field's components as flat arrays. */
export function writeJson(solution: AnySolution, summary: object): Uint8Array {
  const { mesh, pointFields, cellFields } = resultsOf(solution);
  const sink = new Sink().add(JSON.stringify(summary, undefined, 2).replace(/\n}$/, ''));
  addArray(sink.add(',\n  "vertices": '), mesh.vertices);
  addArray(sink.add(',\n  "cells": '), mesh.cells);
  addFields(sink.add(',\n  "pointData": '), pointFields);
  addFields(sink.add(',\n  "cellData": '), cellFields);
  return sink.add('\n}\n').bytes();
}

function addFields(sink: Sink, fields: readonly Field[]): void {
  sink.add('{');
  columnsOf(fields).forEach(({ name, values }, i): void =>
    addArray(sink.add(`${i > 0 ? ',' : ''}\n    ${JSON.stringify(name)}: `), values()),
  );
  sink.add(fields.length > 0 ? '\n  }' : '}');
}

function addArray(sink: Sink, values: Float64Array | Int32Array): void {
  sink.add('[');
  for (let at = 0; at < values.length; at += NUMBERS_AT_ONCE) {
    const list = JSON.stringify(Array.from(values.subarray(at, at + NUMBERS_AT_ONCE)));
    sink.add(at > 0 ? ',' : '', list.slice(1, -1));
  }
  sink.add(']');
}
