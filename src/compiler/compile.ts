// The core's one entry: text in; files, a report and diagnostics out. It does no input or output of its own.
import { impatientSources } from '../analysis/impatience.js';
import type { Optimization, Setting } from '../analysis/setting.js';
import { timedLinks } from '../analysis/timed-links.js';
import { framesPackets } from '../design/component.js';
import { type Design, type Goal, innerReset, type Instance, type System } from '../design/system.js';
import type { Code } from '../diagnostics/codes.js';
import { type Diagnostic, Diagnostics } from '../diagnostics/diagnostic.js';
import type { SourceFile } from '../diagnostics/source.js';
import { elaborate, type ElaborationOptions } from '../elaborate/elaborate.js';
import type { SystemDiagrams } from '../emit/diagrams.js';
import type { Report } from '../emit/report.js';
import type { Format } from '../frontends/formats.js';
import { loadAny } from '../frontends/load.js';
import type { LuaEngine, ScriptOptions } from '../frontends/lua/run.js';
import type { FileReader } from '../frontends/reader.js';
import { lower } from '../lower/lower.js';
import { must } from '../support/collections.js';
import type { Target } from '../target/target.js';
import type { Observation } from './attempt.js';
import { outputFiles } from './files.js';
import { moduleProfile } from './profiles.js';
import { type CompiledSystem, compileSystem } from './system.js';

export interface Host extends FileReader {
  /** The text of a module of lib-primitives/. */
  primitive(name: string): string;
  /** A device model, by its name or its path. */
  target(name: string): Target;
  lua: LuaEngine;
}

export interface CompileOptions extends ElaborationOptions, ScriptOptions, Observation {
  /** Of the root file; by default that of its extension. */
  format?: Format | undefined;
  maxLogicDepth?: number | undefined;
  target?: string | undefined;
  goal?: Goal | undefined;
  disabled?: ReadonlySet<Optimization> | undefined;
  /** Runs the steps that cannot call `onProgress`. */
  stoppable?: <T>(work: () => T) => T;
  /** How a user's RTL file is written in user_files.f. */
  userFilePath?: (path: string) => string;
}

export interface Output {
  /** As it was written, without the primitives that lowering adds. */
  design: Design;
  files: Map<string, string>;
  report: Report;
  /** The codes of the warnings, which say what guarantees are waived. */
  warnings: Code[];
  /** In the order of the report's systems. */
  diagrams(): SystemDiagrams[];
}

export interface CompileResult {
  diagnostics: Diagnostic[];
  /** Null if there was an error. */
  output: Output | null;
  /** The netlists after the pass that `dumpAfter` names. */
  dump: string[];
  /** The files that were read besides the root, or tried in vain. */
  inputs: string[];
}

export const DEFAULT_TARGET = 'xc7';
const DEFAULT_LOGIC_DEPTH = 5;

/** Whether the interconnect in a subsystem takes another reset than that around it. */
function hasOwnReset(instance: Instance, outer: System): boolean {
  return [...instance.clocks].some(([clock, net]) => {
    const reset = innerReset(instance, clock);
    return reset !== null && reset.given?.net !== outer.interconnectResets.get(net)?.net;
  });
}

/** A system without a depth limit or a goal of its own takes the strictest of those that instantiate it. */
function settingsFor(
  design: Design,
  target: Target,
  options: CompileOptions,
  compiled: Map<System, CompiledSystem>,
): Map<System, Setting> {
  const { systems, top } = design;
  const impatient = impatientSources(design);
  const hasFramers = systems.some(({ instances }) =>
    instances.some(
      ({ component }) =>
        component.kind === 'module' && component.paths.some((path) => framesPackets(component, path)),
    ),
  );
  const resetApart = new Set<System>();
  const inherited = new Map<System, Pick<Setting, 'maxLogicDepth' | 'goal'>>();
  const settings = new Map<System, Setting>();
  for (const system of systems.toReversed()) {
    const given = system === top ? options : {};
    const maxLogicDepth =
      given.maxLogicDepth ??
      system.options.maxLogicDepth ??
      inherited.get(system)?.maxLogicDepth ??
      DEFAULT_LOGIC_DEPTH;
    const goal = given.goal ?? system.options.goal ?? inherited.get(system)?.goal ?? 'area';
    for (const instance of system.instances) {
      const { component } = instance;
      if (component.kind !== 'system') continue;
      if (hasOwnReset(instance, system)) resetApart.add(component);
      const other = inherited.get(component);
      inherited.set(component, {
        maxLogicDepth: Math.min(maxLogicDepth, other?.maxLogicDepth ?? Infinity),
        goal: other?.goal === 'throughput' ? other.goal : goal,
      });
    }
    const keepsCrossbar =
      (system.options.topology ?? (goal === 'throughput' ? 'crossbar' : 'optimize')) === 'crossbar';
    settings.set(system, {
      system,
      isTop: system === top,
      isResetApart: resetApart.has(system),
      hasFramers,
      target,
      maxLogicDepth,
      goal,
      isPatient: (source) => !impatient.has(source),
      uses: (optimization) =>
        !options.disabled?.has(optimization) && !(optimization === 'topology-search' && keepsCrossbar),
      profileOf: (component) =>
        component.kind === 'module' ? moduleProfile(component) : must(compiled.get(component)?.profile),
    });
  }
  return settings;
}

async function build(
  root: SourceFile,
  host: Host,
  options: CompileOptions,
  dump: string[],
  diagnostics: Diagnostics,
): Promise<Output | null> {
  const { stoppable = (work) => work() } = options;
  const specification = await stoppable(() => loadAny(root, host, options, diagnostics));
  if (diagnostics.failures > 0) return null;
  const written = stoppable(() => elaborate(specification, options, diagnostics));
  if (diagnostics.failures > 0) return null;
  const target = host.target(options.target ?? DEFAULT_TARGET);
  const design = lower(written, target.lutInputs, diagnostics);
  if (diagnostics.failures > 0) return null;

  const compiled = new Map<System, CompiledSystem>();
  const settings = settingsFor(design, target, options, compiled);
  const timed = timedLinks(design);
  for (const system of design.systems) {
    if (system.instances.some(({ component }) => component.kind === 'system' && !compiled.has(component)))
      continue;
    const result = await compileSystem(
      must(settings.get(system)),
      timed,
      compiled,
      { ...options, dump },
      diagnostics,
    );
    if (result) compiled.set(system, result);
  }
  if (!compiled.has(design.top)) return null;

  const report: Report = {
    version: 1,
    target: target.name,
    top: design.top.verilogName,
    systems: [...compiled.values()].map((system) => system.report),
  };
  const emitted = new Map([...compiled].map(([system, result]) => [system, result.emitted]));
  return {
    design: written,
    report,
    warnings: diagnostics.all.map(({ code }) => code),
    diagrams: () => [...compiled.values()].map((system) => system.diagrams()),
    files: outputFiles(
      design,
      emitted,
      report,
      (name) => host.primitive(name),
      options.userFilePath ?? ((path) => path),
    ),
  };
}

function inTextOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  const files = [...new Set(diagnostics.map(({ span }) => span.file.path))];
  return diagnostics.toSorted(
    (a, b) =>
      files.indexOf(a.span.file.path) - files.indexOf(b.span.file.path) || a.span.start - b.span.start,
  );
}

/** Throws a UsageError for an option that makes no sense; all that is wrong in a file is a diagnostic. */
export async function compile(
  root: SourceFile,
  host: Host,
  options: CompileOptions = {},
): Promise<CompileResult> {
  const diagnostics = new Diagnostics();
  const dump: string[] = [];
  const inputs = new Set<string>();
  const read = (path: string): string => (inputs.add(path), host.read(path));
  const output = await build(root, { ...host, read }, options, dump, diagnostics).catch((error: unknown) => {
    diagnostics.absorb(error);
    return null;
  });
  return { diagnostics: inTextOrder(diagnostics.all), output, dump, inputs: [...inputs] };
}
