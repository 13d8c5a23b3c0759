import test from 'ava';
import { testLinks } from './link-tests.ts';
import { withDelayLine } from './measure.ts';

testLinks(test, 'tbf+delay-line', withDelayLine);
