using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Scaling.Carrying.Pairing;

/// <summary>
/// One method of the source, as the compiled methods that it gave: itself, its state machine, its lambdas and its local
/// functions. In a profile of several builds it has every version of each.
/// </summary>
internal sealed class Family(FamilyName name, List<Routine> routines)
{
    public FamilyName Name => name;

    public List<Routine> Routines => routines;

    public HashSet<Fingerprint> Fingerprints => field ??= [.. routines.SelectMany(Fingerprint.AllOf)];

    public static List<Family> AllOf(IEnumerable<Routine> routines)
    {
        var groups = routines.GroupBy(each => new FamilyName(each.Assembly.Name, each.Map.Name, each.Map.Parameters));
        return [.. groups.Select(group => new Family(group.Key, [.. group]))];
    }
}

/// <param name="Assembly">The assembly's name.</param>
/// <param name="Method">The <c>Namespace.Type.Method</c>.</param>
/// <param name="Parameters">The types of its parameters.</param>
internal sealed record FamilyName(string Assembly, string Method, string? Parameters)
{
    /// <summary>The method's own name, without its type.</summary>
    public string Member => Method[(Method.LastIndexOf('.') + 1)..];
}

/// <summary>
/// A rough mark of a statement, by which methods are found that may be versions of each other. It holds only what every
/// release's maps have, and what outlasts a move. <see cref="Likeness"/> has the exact comparison.
/// </summary>
/// <param name="Shape">What the statement's first part does.</param>
/// <param name="Width">Its length in characters, or 0 if it has several lines.</param>
internal readonly record struct Fingerprint(uint Shape, int Width)
{
    public static Fingerprint Of(Statement start)
    {
        var span = start.Span;
        return new Fingerprint(start.Shape, span.Line == span.EndLine ? span.EndColumn - span.Column : 0);
    }

    public static IEnumerable<Fingerprint> AllOf(Routine routine)
    {
        var parts = routine.Map.Segments.SelectMany(segment => segment.Statements);
        return parts.Where(part => part.Role == StatementRole.Start).Select(Of);
    }

    /// <summary>The share of two methods' statements that they have in common, by Dice's coefficient.</summary>
    public static double Similarity(HashSet<Fingerprint> first, HashSet<Fingerprint> second)
    {
        var total = first.Count + second.Count;
        return total == 0 ? 0 : 2.0 * first.Count(second.Contains) / total;
    }
}
