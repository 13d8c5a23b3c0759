import { apache } from './apache/apache.ts';
import { aws } from './aws.ts';
import { envoy } from './envoy.ts';
import type { RecordFormat, TextFormat } from './format.ts';
import { haproxy } from './haproxy.ts';
import { json } from './json.ts';
import { lcs, oracleGeneral } from './libcachesim.ts';
import { s3 } from './s3.ts';
import { squid } from './squid.ts';
import { table } from './table.ts';
import { w3c } from './w3c.ts';
import { idList, webcachesim } from './webcachesim.ts';
import { worldCup } from './worldcup.ts';

// The log formats, in the order in which they are tried.

export const recordFormats: RecordFormat[] = [lcs, worldCup, oracleGeneral];
export const textFormats: TextFormat[] = [
  json,
  apache,
  haproxy,
  squid,
  aws,
  envoy,
  s3,
  w3c,
  table,
  webcachesim,
  idList,
];

export const FORMAT_NAMES = [...textFormats, ...recordFormats].flatMap(({ names }) => names);
