namespace ProfileScaler.Flow.Calls;

/// <summary>An edge of the call graph: a call that a method makes, or one of a dispatcher's targets.</summary>
/// <param name="Segment">The segment that makes the call. A dispatcher has no segments, so for it this is 0.</param>
/// <param name="Target">What is called.</param>
/// <param name="IsDirect">
/// Whether it runs the target and nothing else, so that it returns only if the target does.
/// </param>
internal readonly record struct CallEdge(int Segment, CallNode Target, bool IsDirect = false);
