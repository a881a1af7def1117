using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Matching;

/// <summary>A compiled method of one build, with the places of its statements in the source.</summary>
internal sealed class PlacedMethod
{
    private readonly HashSet<SourcePlace> placesOfCode;

    public PlacedMethod(AssemblyMap build, MethodMap method)
    {
        Build = build;
        Method = method;
        placesOfCode = [.. Statements.Where(statement => statement.IsCode).SelectMany(PlacesOf)];
    }

    public AssemblyMap Build { get; }

    public MethodMap Method { get; }

    /// <summary>The parts of its statements, of every role, in the order of the IL.</summary>
    public IEnumerable<Statement> Statements => Method.Segments.SelectMany(segment => segment.Statements);

    public IEnumerable<SourcePlace> PlacesOf(Statement statement) => SourcePlace.AllOf(Build, statement);

    /// <summary>Whether the two were compiled from the same text, as one statement in common shows.</summary>
    public bool SharesStatementWith(PlacedMethod other) => placesOfCode.Overlaps(other.placesOfCode);

    /// <summary>Whether it has code at any of these places, around it, or within it.</summary>
    public bool HasCodeNear(IEnumerable<SourcePlace> places) =>
        places.Any(place => placesOfCode.Contains(place) || placesOfCode.Any(place.Overlaps));
}
