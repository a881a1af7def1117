using ProfileScaler.Flow;
using ProfileScaler.Flow.Calls;
using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>
/// Tells a line that no test runs from one of which the tests miss only a part, such as one arm of <c>a ? b : c</c> or
/// a lambda, and names that part. This is wording for people to read, and no bound rests on it.
/// </summary>
internal sealed class UntestedParts
{
    private const string SomePart = "a part of the line";

    /// <summary>What the C# compiler puts in the name of a lambda, and of an async lambda's state machine.</summary>
    private const string MarkOfLambda = ">b__";

    private readonly Lazy<ILookup<(string File, int Line), Piece>> piecesByLine;
    private readonly Dictionary<Routine, RoutineGuards> guardsOf = [];

    /// <param name="build">The profile whose maps say where the code is.</param>
    /// <param name="tested">The segments that a test ran.</param>
    /// <param name="missed">The untested segments that are worth naming.</param>
    private UntestedParts(SegmentTable build, IEnumerable<SegmentInfo> tested, IEnumerable<SegmentInfo> missed) =>
        piecesByLine = new(() => Pieces(build, Ids(tested), Ids(missed)).ToLookup(piece => piece.Place));

    /// <summary>For the code that the field runs.</summary>
    public static UntestedParts Of(Comparison comparison) =>
        new(
            comparison.Field,
            comparison.Segments.Where(row => row.TestRate > 0).Select(row => row.Segment),
            comparison.Segments.Where(row => row.NeverTested).Select(row => row.Segment)
        );

    /// <summary>For all the code, where there is no field profile.</summary>
    public static UntestedParts Of(SegmentTable test) =>
        new(
            test,
            test.Rows.Where(row => row.Ran).Select(row => row.Segment),
            test.Rows.Where(row => !row.Ran && row.Segment.Length > 0).Select(row => row.Segment)
        );

    /// <summary>
    /// What the tests miss of an untested segment's line, as in "the lambda" or "the part where n > 2 is true". Null if
    /// they are not known to run any of that line.
    /// </summary>
    public string? At(SegmentInfo segment)
    {
        if (segment is not { File: string file, Line: int line, GeneratedMember: null })
        {
            return null;
        }

        var onLine = piecesByLine.Value[(file, line)].ToList();
        var own = onLine.Find(piece => piece.Id == segment.Id);
        if (own is null or { IsTested: true })
        {
            return null;
        }

        // Another build can have other code at the same line.
        onLine.RemoveAll(piece => !ReferenceEquals(piece.Routine.Assembly, own.Routine.Assembly));
        var tested = onLine.FindAll(piece => piece.IsTested);
        if (tested.Count == 0)
        {
            return null;
        }

        var names = onLine.Where(piece => !piece.IsTested).Select(piece => NameOf(piece, tested)).ToList();
        return names.Contains(SomePart) ? SomePart : Wording.List(names);
    }

    /// <summary>The segment's place, followed in brackets by the part if the tests miss only that.</summary>
    public string PlaceOf(SegmentInfo segment) =>
        At(segment) is string part ? $"{segment.Place} (only {part})" : segment.Place;

    private static HashSet<string> Ids(IEnumerable<SegmentInfo> segments) => [.. segments.Select(each => each.Id)];

    private static IEnumerable<Piece> Pieces(SegmentTable build, HashSet<string> tested, HashSet<string> missed) =>
        from routine in build.HasFlowGraph ? RoutineList.Of(build.Recording!) : []
        from segment in routine.Map.Segments.Index()
        let id = routine.Assembly.SegmentId(routine.Map, segment.Index)
        where tested.Contains(id) || missed.Contains(id)
        from statement in segment.Item.Statements
        where statement.IsCode
        let place = (routine.Assembly.Documents[statement.Document].Path, statement.Span.Line)
        select new Piece(place, routine, segment.Index, id, tested.Contains(id));

    private string NameOf(Piece missed, List<Piece> tested)
    {
        var inSameMethod = tested.FindAll(piece => piece.Routine == missed.Routine);
        if (inSameMethod.Count == 0)
        {
            var isLambda = missed.Routine.Map.Signature.Contains(MarkOfLambda, StringComparison.Ordinal);
            return isLambda ? "a lambda in the line" : SomePart;
        }

        // A condition that a tested part has too does not tell the two apart. The outermost of the rest comes first.
        var shared = inSameMethod.SelectMany(ConditionsOf);
        var condition = ConditionsOf(missed).Except(shared).LastOrDefault();
        return condition is null ? SomePart : $"the part where {condition}";
    }

    private IEnumerable<string> ConditionsOf(Piece piece)
    {
        if (!guardsOf.TryGetValue(piece.Routine, out var guards))
        {
            guards = new RoutineGuards(piece.Routine);
            guardsOf[piece.Routine] = guards;
        }

        return guards.NearestFirst(piece.Segment);
    }

    /// <summary>What one segment holds of a statement that starts at a line.</summary>
    private sealed record Piece((string File, int Line) Place, Routine Routine, int Segment, string Id, bool IsTested);
}
