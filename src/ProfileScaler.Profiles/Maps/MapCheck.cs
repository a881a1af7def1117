namespace ProfileScaler.Profiles.Maps;

/// <summary>
/// Checks a map from a file once, so that no analysis need doubt it. A map is <em>whole</em> if no required part is
/// missing and every index points at something. JSON can leave a null anywhere, whatever the types declare.
/// </summary>
internal static class MapCheck
{
    public static bool IsWhole(AssemblyMap map)
    {
        if (map.Name is null || map.Methods.IsDefault)
        {
            return false;
        }

        return map.Documents.All(IsWholeDocument)
            && map.Overrides.All(IsWholeOverride)
            && map.UncountedCalls.All(IsWholeCall)
            && map.References.All(name => name is not null)
            && map.SharedDelegates.All(type => type?.Name is not null)
            && map.Methods.All(method => IsWholeMethod(method, map.Documents.Length));
    }

    private static bool IsWholeDocument(SourceDocument? document) =>
        document?.Path is not null && document.Members.All(member => member?.Hash is not null);

    private static bool IsWholeOverride(Override? entry) => entry?.Slot is not null && entry.Method is not null;

    private static bool IsWholeMethod(MethodMap? method, int documentCount)
    {
        if (method?.Key is null || method.Signature is null || method.Name is null || method.Segments.IsDefault)
        {
            return false;
        }

        return method.Loops.All(loop => loop?.Text is not null && IsIndex(loop.Document, documentCount))
            && method.Operands.All(run => run is { Hashes.IsDefault: false })
            && method.Handlers.All(handler => IsWholeHandler(handler, method.Segments.Length))
            && method.Segments.All(segment => IsWholeSegment(segment, method.Segments.Length, documentCount));
    }

    private static bool IsWholeHandler(Handler? handler, int segmentCount) =>
        handler is not null && IsIndex(handler.Last, segmentCount) && IsIndex(handler.First, handler.Last + 1);

    private static bool IsWholeSegment(Segment? segment, int segmentCount, int documentCount)
    {
        if (segment is null || !double.IsFinite(segment.Length) || segment.Length < 0 || segment.LoopBound < 0)
        {
            return false;
        }

        return segment.Edges.All(edge => edge is not null && IsIndex(edge.Target, segmentCount))
            && segment.Statements.All(statement => statement is not null && IsIndex(statement.Document, documentCount))
            && segment.Test is not { Text: null }
            && segment.Calls.All(IsWholeCall)
            && segment.Marks.All(mark => mark is not null);
    }

    private static bool IsWholeCall(Call? call) =>
        call?.Target is not null && call.Delegates.All(delegateType => delegateType is not null);

    private static bool IsIndex(int index, int count) => index >= 0 && index < count;
}
