using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Matching;

/// <summary>
/// Decides whether two methods with the same source text and other IL mean the same. An alias, an overload or a
/// constant that is declared elsewhere can change what the text does, and tests of one then say nothing of the other.
/// <para>
/// Two builds of one configuration compile the same meaning to the same IL, so there the answer is no. Between Debug
/// and Release, the two must refer to the same members, types and constants, in the same order. A wrong "no" only takes
/// evidence away. The method is the project's own; see docs/reference/figures.md.
/// </para>
/// </summary>
internal static class SameMeaning
{
    /// <summary>
    /// Parts of the names of generated code, which each build numbers in its own way, and of the calls by which a
    /// switch searches among strings.
    /// </summary>
    private static readonly string[] MarksOfAddedCalls =
    [
        "__",
        "<>",
        "::ComputeStringHash(",
        "System.String::get_Length(",
        "System.String::get_Chars(",
    ];

    /// <summary>Whether both maps have what a full check needs. Older maps do not.</summary>
    public static bool CanCheckFully(AssemblyMap first, AssemblyMap second) =>
        first.Optimized is not null && second.Optimized is not null;

    /// <param name="counted">The method whose counts are known.</param>
    /// <param name="sought">The method that would be given them.</param>
    public static bool Holds(PlacedMethod counted, PlacedMethod sought)
    {
        if (!CanCheckFully(counted.Build, sought.Build))
        {
            return MakesNoOtherCall(counted, sought) && ShapesAgree(counted, sought);
        }

        if (counted.Build.Optimized == sought.Build.Optimized)
        {
            return false;
        }

        var sameOperands = SharedOperands(counted, sought).SequenceEqual(SharedOperands(sought, counted));
        return sameOperands && !SwapsZeroAndOne(counted, sought) && NamedConstantsAgree(counted, sought);
    }

    /// <summary>Whether the declarations that both builds noted constants for give them the same values.</summary>
    private static bool NamedConstantsAgree(PlacedMethod counted, PlacedMethod sought)
    {
        var countedByText = DeclarationsWithConstants(counted)
            .ToLookup(member => member.Hash, member => member.Constants);
        var agreeInBoth = DeclarationsWithConstants(sought)
            .All(member => countedByText[member.Hash].All(constants => constants == member.Constants));
        return agreeInBoth && LeftOutConstantsAgree(counted, sought) && LeftOutConstantsAgree(sought, counted);
    }

    /// <summary>
    /// Release leaves out an initialiser whose value is 0. The other method then has no statement in that declaration,
    /// so it is looked for in the same file of the other build, to see that its value is the same there.
    /// </summary>
    private static bool LeftOutConstantsAgree(PlacedMethod method, PlacedMethod other)
    {
        var inBoth = DeclarationsWithConstants(other).Select(member => member.Hash).ToHashSet();
        foreach (var statement in method.Statements)
        {
            var document = method.Build.Documents[statement.Document];
            if (document.MemberAround(statement.Span) is not { Constants: not null } own || inBoth.Contains(own.Hash))
            {
                continue;
            }

            var sameFile = other.Build.Documents.Where(each =>
                Paths.FileName(each.Path) == Paths.FileName(document.Path)
            );
            var sameText = sameFile.SelectMany(each => each.Members).Where(member => member.Hash == own.Hash);
            if (sameText.Any(member => member.Constants is not null && member.Constants != own.Constants))
            {
                return false;
            }
        }

        return true;
    }

    private static IEnumerable<SourceMember> DeclarationsWithConstants(PlacedMethod method) =>
        method
            .Statements.Select(statement => method.Build.Documents[statement.Document].MemberAround(statement.Span))
            .OfType<SourceMember>()
            .Where(member => member.Constants is not null)
            .Distinct();

    /// <summary>
    /// The operands leave out an arm that only gives 0 or 1, since the compiler adds such arms. Where both builds cut a
    /// statement into as many parts, its shapes show whether one of those values has become the other.
    /// </summary>
    private static bool SwapsZeroAndOne(PlacedMethod counted, PlacedMethod sought)
    {
        var countedShapes = ShapesByPlace(counted, statement => statement.IsCode);
        foreach (var shapes in ShapesByPlace(sought, statement => statement.IsCode))
        {
            var others = countedShapes[shapes.Key];
            var laterParts = shapes.Zip(others).Skip(1);
            var differs = laterParts.Any(pair =>
                pair is (Statement.ShapeOfJump, Statement.ShapeOfOne) or (Statement.ShapeOfOne, Statement.ShapeOfJump)
            );
            if (differs && shapes.Count() == others.Count())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// A method's operands, less those of any statement that the other lacks, such as a <c>Debug.Assert</c>. Such a
    /// statement is given no counts. They are compared as one list, since the builds share them out differently
    /// between statements and hidden code.
    /// </summary>
    private static IEnumerable<uint> SharedOperands(PlacedMethod method, PlacedMethod other)
    {
        var code = method.Statements.Where(statement => statement.IsCode);
        var statementsByStart = code.ToLookup(statement => (statement.Span.Line, statement.Span.Column));
        var endsInBaseCall = LastConstructorCalled(method) is { } callee && callee == LastConstructorCalled(other);
        foreach (var (index, run) in method.Method.Operands.Index())
        {
            var places = statementsByStart[(run.Line, run.Column)].SelectMany(method.PlacesOf).ToList();
            var isLackedByOther = places.Count > 0 && !other.HasCodeNear(places);

            // A constructor that the compiler wrote calls its base class's as part of its last initialiser. Release
            // leaves out an initialiser such as '= false', and then makes that call as part of the one before.
            var holdsBaseCall = endsInBaseCall && index == method.Method.Operands.Length - 1;
            var shared = isLackedByOther ? run.Hashes.TakeLast(holdsBaseCall ? 1 : 0) : run.Hashes;
            foreach (var hash in shared)
            {
                yield return hash;
            }
        }
    }

    /// <summary>For a constructor whose last call is of another constructor, that one. Otherwise it is null.</summary>
    private static string? LastConstructorCalled(PlacedMethod method)
    {
        static bool IsConstructor(string signature) => signature.Contains("::.ctor(", StringComparison.Ordinal);

        if (!IsConstructor(method.Method.Signature))
        {
            return null;
        }

        var lastCallee = method.Method.Segments.SelectMany(segment => segment.Calls).LastOrDefault()?.Target;
        return lastCallee is not null && IsConstructor(lastCallee) ? lastCallee : null;
    }

    /// <summary>
    /// For older maps: each call that the sought method makes is made at the same place in the counted method, or in
    /// its hidden code.
    /// </summary>
    private static bool MakesNoOtherCall(PlacedMethod counted, PlacedMethod sought)
    {
        var countedSegments = counted.Method.Segments;
        var segmentsByCallee = countedSegments
            .SelectMany(CalleesOf, (segment, callee) => (Segment: segment, Callee: callee))
            .ToLookup(call => call.Callee, call => call.Segment);
        foreach (var segment in sought.Method.Segments)
        {
            // A segment with a statement that the counted method lacks is given no counts in any case.
            var code = segment.Statements.Where(statement => statement.IsCode).ToList();
            if (code.Count == 0 || !code.TrueForAll(statement => counted.HasCodeNear(sought.PlacesOf(statement))))
            {
                continue;
            }

            var places = code.SelectMany(sought.PlacesOf).ToList();
            bool IsCalledHere(string callee) =>
                segmentsByCallee[callee].Any(caller => IsHiddenOrAt(counted, caller, places));
            if (!CalleesOf(segment).All(IsCalledHere))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsHiddenOrAt(PlacedMethod method, Segment segment, List<SourcePlace> places)
    {
        var ownPlaces = segment.Statements.Where(statement => statement.IsCode).SelectMany(method.PlacesOf).ToList();
        return ownPlaces.Count == 0 || ownPlaces.Exists(own => places.Exists(own.Overlaps));
    }

    private static IEnumerable<string> CalleesOf(Segment segment) =>
        segment.Calls.Select(call => call.Target).Where(target => !DependsOnBuild(target));

    private static bool DependsOnBuild(string callee) =>
        Array.Exists(MarksOfAddedCalls, mark => callee.Contains(mark, StringComparison.Ordinal));

    /// <summary>
    /// For older maps: a statement that is one part in both methods has the same shape in both. The shapes of a
    /// statement that branches cannot be compared, since the builds may cut it differently. Nor can that of a statement
    /// which one build reduces to a jump, as Release does <c>while (true)</c>.
    /// </summary>
    private static bool ShapesAgree(PlacedMethod counted, PlacedMethod sought)
    {
        var countedShapes = ShapesByPlace(counted, _ => true);
        foreach (var shapes in ShapesByPlace(sought, _ => true))
        {
            var others = countedShapes[shapes.Key];
            var isOnePartInBoth = shapes.Count() == 1 && others.Count() == 1;
            var onlyJumps = shapes.Concat(others).Contains(Statement.ShapeOfJump);
            if (isOnePartInBoth && !onlyJumps && shapes.Single() != others.Single())
            {
                return false;
            }
        }

        return true;
    }

    private static ILookup<SourcePlace, uint> ShapesByPlace(PlacedMethod method, Func<Statement, bool> isWanted) =>
        method
            .Statements.Where(isWanted)
            .SelectMany(method.PlacesOf, (statement, place) => (Place: place, statement.Shape))
            .ToLookup(part => part.Place, part => part.Shape);
}
