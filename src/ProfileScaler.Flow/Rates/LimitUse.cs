using ProfileScaler.Flow.Limits;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// A place in a network where a limit multiplies the runs of some code: the trips of a loop, the passes through a
/// recursion, the calls of a root, or the repeats of a dispatcher or a filter. Missing limits are ranked by how much
/// code they multiply in this way.
/// </summary>
/// <param name="Bound">The limit.</param>
/// <param name="AppliedAt">
/// The network node from which the repeating starts: a loop's header, or for a root, the node of one demand. In the
/// other cases it is the repeated node itself, whose runs already include the repeats.
/// </param>
/// <param name="Repeated">
/// The network node that stands for one repetition. It is <see cref="RateNetwork.Absent"/> if no repetition can run,
/// as when every way round a loop passes through defensive code.
/// </param>
internal readonly record struct LimitUse(Bound Bound, int AppliedAt, int Repeated);
