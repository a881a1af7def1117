using System.Text.RegularExpressions;
using Mono.Cecil;
using ProfileScaler.Input;
using ProfileScaler.Instrumentation.Mapping;

namespace ProfileScaler.Instrumentation.Selection;

/// <summary>The <c>--include</c> and <c>--exclude</c> globs. Each remembers whether it matched anything.</summary>
internal sealed class CodeFilter(IEnumerable<string> includes, IEnumerable<string> excludes)
{
    private readonly List<Glob> includes = [.. includes.Select(text => new Glob("--include", text))];
    private readonly List<Glob> excludes = [.. excludes.Select(text => new Glob("--exclude", text))];

    public bool HasIncludes => includes.Count > 0;

    public bool Includes(string assembly) => TryAll(includes, glob => glob.Covers(assembly) || glob.Concerns(assembly));

    public bool ExcludesWhole(string assembly) => TryAll(excludes, glob => glob.Covers(assembly));

    public bool Selects(string assembly, TypeDefinition type) =>
        !TryAll(excludes, glob => glob.Covers(assembly, type))
        & (!HasIncludes || TryAll(includes, glob => glob.Covers(assembly, type)));

    public void RequireAllMatched(IEnumerable<string> assemblies)
    {
        if (includes.Concat(excludes).FirstOrDefault(glob => !glob.Matched) is { } unused)
        {
            throw new BadInputException(
                $"{unused} matches nothing. Write an assembly name, or [assembly]Namespace.Type, with * for any text. The assemblies here are {Wording.List(assemblies)}."
            );
        }
    }

    // No short cut, so that each glob that matches knows it.
    private static bool TryAll(List<Glob> globs, Predicate<Glob> matches) => globs.FindAll(matches).Count > 0;

    private sealed class Glob
    {
        private readonly string description;
        private readonly Regex assemblies;
        private readonly Regex? types;

        public Glob(string option, string text)
        {
            description = $"{option} '{text}'";
            var parts = text.StartsWith('[') ? text[1..].Split(']', 2) : [text];
            assemblies = Compile(
                parts[0].EndsWith(".dll", StringComparison.OrdinalIgnoreCase) ? parts[0][..^4] : parts[0],
                RegexOptions.IgnoreCase
            );
            types = parts is [_, not ("*" or "")] ? Compile(Signatures.SourceName(parts[1]), RegexOptions.None) : null;
        }

        public bool Matched { get; private set; }

        public bool Concerns(string assembly) => assemblies.IsMatch(assembly);

        public bool Covers(string assembly) => Note(types is null && Concerns(assembly));

        public bool Covers(string assembly, TypeDefinition? type) =>
            type is not null
            && Concerns(assembly)
            && Note(
                types is null
                    || types.IsMatch(Signatures.SourceName(type.FullName))
                    || Covers(assembly, type.DeclaringType)
            );

        public override string ToString() => description;

        private bool Note(bool matched)
        {
            if (matched)
            {
                Matched = true;
            }

            return matched;
        }

        private static Regex Compile(string glob, RegexOptions options) =>
            new(
                $"^{Regex.Escape(glob).Replace(@"\*", ".*", StringComparison.Ordinal).Replace(@"\?", ".", StringComparison.Ordinal)}$",
                options | RegexOptions.CultureInvariant
            );
    }
}
