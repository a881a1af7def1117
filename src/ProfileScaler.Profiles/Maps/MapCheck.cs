namespace ProfileScaler.Profiles.Maps;

/// <summary>Checks a map from a file once, so that no analysis need doubt its indices.</summary>
internal static class MapCheck
{
    public static bool IsWhole(AssemblyMap map) =>
        map is { Name: not null, Methods.IsDefault: false }
        && map.Documents.All(document =>
            document is { Path: not null } && document.Members.All(member => member is { Hash: not null })
        )
        && map.Overrides.All(entry => entry is { Slot: not null, Method: not null })
        && map.UncountedCalls.All(IsWhole)
        && map.Methods.All(method => IsWhole(method, map.Documents.Length));

    private static bool IsWhole(MethodMap method, int documents) =>
        method is { Key: not null, Signature: not null, Name: not null, Segments.IsDefault: false }
        && method.Loops.All(loop => loop is { Text: not null } && IsIndex(loop.Document, documents))
        && method.Segments.All(segment => IsWhole(segment, method.Segments.Length, documents));

    private static bool IsWhole(Segment segment, int segments, int documents) =>
        segment is { Length: >= 0 and <= double.MaxValue, LoopBound: null or >= 0 }
        && segment.Edges.All(edge => edge is not null && IsIndex(edge.Target, segments))
        && segment.Statements.All(statement => statement is not null && IsIndex(statement.Document, documents))
        && segment.Calls.All(IsWhole)
        && segment.Marks.All(mark => mark is not null);

    private static bool IsWhole(Call call) =>
        call is { Target: not null } && call.Delegates.All(target => target is not null);

    private static bool IsIndex(int index, int count) => index >= 0 && index < count;
}
