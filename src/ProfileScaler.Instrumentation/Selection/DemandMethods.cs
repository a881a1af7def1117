using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Mono.Cecil;
using ProfileScaler.Input;
using ProfileScaler.Instrumentation.Mapping;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Selection;

/// <summary>
/// The methods that <c>--demand</c> names, each entry to which is one demand. A name is <c>Namespace.Type.Method</c>,
/// with a parameter list if it means only one overload. Several threads may use this class at once.
/// </summary>
internal sealed partial class DemandMethods(IReadOnlyList<string> names)
{
    private readonly List<(string Given, string Normal)> wanted = [.. names.Select(name => (name, Normalize(name)))];
    private readonly ConcurrentDictionary<string, bool> matched = [];

    /// <summary>The names that have matched a method so far.</summary>
    public IEnumerable<string> Matched => matched.Keys;

    /// <summary>Takes over the <see cref="Matched"/> of another object with the same names.</summary>
    public void NoteMatched(IEnumerable<string> matchedNames)
    {
        foreach (var name in matchedNames)
        {
            matched[name] = true;
        }
    }

    /// <summary>Whether a method is a demand method. Notes the names that it matches.</summary>
    /// <param name="method">Any method, which may be one that the compiler generated.</param>
    /// <param name="owner">The method whose source holds it; for an ordinary method, itself.</param>
    public bool Marks(MethodDefinition method, MethodDefinition owner)
    {
        if (wanted.Count == 0)
        {
            return false;
        }

        var parameters = Normalize($"({Signatures.Parameters(method)})");
        var spellings = NamesOf(method, owner).SelectMany(name => new[] { name, name + parameters }).ToList();
        var matches = wanted.FindAll(name => spellings.Contains(name.Normal));
        foreach (var match in matches)
        {
            matched[match.Given] = true;
        }

        return matches.Count > 0;
    }

    /// <summary>Call it once every method has been asked about.</summary>
    /// <exception cref="BadInputException">A name has matched no method.</exception>
    public void RequireAllMatched(IEnumerable<AssemblyMap> maps)
    {
        var missing = names.FirstOrDefault(name => !matched.ContainsKey(name));
        if (missing is null)
        {
            return;
        }

        var similar = SimilarNames(missing, maps);
        var advice =
            similar.Count > 0
                ? $"Did you mean {Wording.List(similar, "or")}?"
                : "Write it as Namespace.Type.Method, and check that no filter leaves it out.";
        throw new BadInputException($"--demand '{missing}' matches no instrumented method. {advice}");
    }

    /// <summary>
    /// A warning if a demand method can call a demand method, or else null. One demand would then be counted twice,
    /// which overstates the evidence.
    /// </summary>
    public static string? DoubleCounting(IEnumerable<AssemblyMap> maps)
    {
        var methodsBySignature = maps.SelectMany(map => map.Methods).ToLookup(method => method.Signature);
        foreach (var outer in methodsBySignature.SelectMany(methods => methods).Where(method => method.IsDemand))
        {
            var inner = CalledFrom(outer, methodsBySignature).FirstOrDefault(method => method.IsDemand);
            if (inner is not null)
            {
                var callee = inner.Name == outer.Name ? "itself or an overload" : inner.Name;
                return $"The demand method {outer.Name} can call {callee}, and each entry counts as a demand. "
                    + "That would overstate the evidence: name only the outermost method, "
                    + $"as in --demand \"{WithParameters(outer)}\".";
            }
        }

        return null;
    }

    /// <summary>The methods that one calls, directly or through others.</summary>
    private static IEnumerable<MethodMap> CalledFrom(MethodMap start, ILookup<string, MethodMap> methodsBySignature)
    {
        var followed = new HashSet<string>();
        var pending = new Stack<MethodMap>([start]);
        while (pending.Count > 0)
        {
            var caller = pending.Pop();
            foreach (var call in caller.Segments.SelectMany(segment => segment.Calls))
            {
                var isNew = followed.Add(call.Target);
                if (!isNew)
                {
                    continue;
                }

                foreach (var callee in methodsBySignature[call.Target])
                {
                    yield return callee;
                    pending.Push(callee);
                }
            }
        }
    }

    /// <summary>The full names of the methods, in any type, whose own name is the one that was asked for.</summary>
    private static List<string> SimilarNames(string missing, IEnumerable<AssemblyMap> maps)
    {
        var hasParameters = missing.Contains('(', StringComparison.Ordinal);
        var ownName = missing.Split('(')[0].Split('.')[^1];
        return
        [
            .. maps.SelectMany(map => map.Methods)
                .Where(method => method.Kind == MethodKind.Ordinary)
                .Where(method => method.Name.EndsWith($".{ownName}", StringComparison.OrdinalIgnoreCase))
                .Select(method => hasParameters ? WithParameters(method) : method.Name),
        ];
    }

    /// <summary>The names by which a user can mean a method.</summary>
    private static string[] NamesOf(MethodDefinition method, MethodDefinition owner)
    {
        var localFunction = CompilerNames.LocalFunction().Match(method.Name);
        if (localFunction.Success)
        {
            var ownName = localFunction.Groups[1];
            var withOwner = $"{Signatures.SourceName(owner)}.{ownName}";
            var withoutOwner = $"{Signatures.SourceName(owner.DeclaringType.FullName)}.{ownName}";
            return [withOwner, withoutOwner];
        }

        // The compiler's "<Main>" only calls an async Main. If both answered to "Main", one run would be two demands.
        var isGenerated = method != owner || method.Name == "<Main>";
        return isGenerated ? [] : [Signatures.SourceName(method)];
    }

    private static string WithParameters(MethodMap method) =>
        method.Name + ParameterList().Match(method.Signature).Value;

    private static string Normalize(string name) =>
        Signatures
            .SourceName(name)
            .Replace("::", ".", StringComparison.Ordinal)
            .Replace(" ", "", StringComparison.Ordinal);

    [GeneratedRegex(@"\(.*\)")]
    private static partial Regex ParameterList();
}
