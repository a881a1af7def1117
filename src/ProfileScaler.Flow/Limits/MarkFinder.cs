using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Limits;

/// <summary>
/// Finds the segments of one method that the user has marked, in a source comment or in the limits file. Each mark is
/// entered in the book, and one that the recorded profile contradicts is an error.
/// </summary>
internal sealed class MarkFinder(Routine routine, LimitBook book)
{
    /// <summary>Finds the segments that are marked as unable to run.</summary>
    /// <exception cref="Input.BadInputException">One of them ran.</exception>
    public HashSet<int> FindDefensive() => Find(LimitKind.Defensive, MarkKind.Defensive, allowedRuns: 0);

    /// <summary>Finds the segments that are marked as running once in a process.</summary>
    /// <exception cref="Input.BadInputException">One of them ran more often than there were processes.</exception>
    public HashSet<int> FindInitialization() =>
        Find(LimitKind.Initialization, MarkKind.Initialization, allowedRuns: book.Processes);

    private HashSet<int> Find(LimitKind kind, MarkKind commentKind, double allowedRuns)
    {
        var marked = new HashSet<int>();
        foreach (var place in PlacesWithComment(commentKind).Concat(PlacesThatFileCanMark()))
        {
            var site = new LimitSite(kind, place.Key, routine, place.Segment, ObservedMean: null, Why: "");
            var mark = book.AddIfStated(site, inComment: place.HasComment ? LimitEntry.MarkIsSet : null);
            if (mark is not null)
            {
                book.Require(mark, LeastTimesReached(place.Segment), allowedRuns);
                marked.Add(place.Segment);
            }
        }

        return marked;
    }

    private IEnumerable<Place> PlacesWithComment(MarkKind kind)
    {
        for (var segment = 0; segment < routine.Map.Segments.Length; segment++)
        {
            if (routine.CommentValue(segment, kind) is not null)
            {
                var line = routine.Map.Segments[segment].Position?.Span.Line;
                yield return new Place($"{routine.Key}, line {line}", segment, HasComment: true);
            }
        }
    }

    private IEnumerable<Place> PlacesThatFileCanMark()
    {
        // Listing these places means finding the method's decisions, which is wasted if the file has no marks.
        if (!book.FileHasMarks)
        {
            return [];
        }

        return RoutineLimits.Markable(routine).Select(place => new Place(place.Key, place.Segment, HasComment: false));
    }

    /// <summary>
    /// The fewest times that the profile shows a segment to have been reached. A loop's header runs at every trip, so
    /// its count shows only whether the loop was reached.
    /// </summary>
    private long LeastTimesReached(int segment)
    {
        var count = routine.Counts[segment];
        return routine.Graph.IsLoopHeader(segment) ? Math.Min(1, count) : count;
    }

    /// <summary>A segment that may be marked, with its name in a limits file.</summary>
    private readonly record struct Place(string Key, int Segment, bool HasComment);
}
