using System.Numerics;

namespace ProfileScaler.Reliability.Systems;

/// <summary>A module's shortest success paths: the smallest sets of components that keep it working.</summary>
/// <param name="One">The leaves of one such path, by their index in the module.</param>
/// <param name="Count">How many such paths there are.</param>
/// <param name="ThroughLeaves">How many of them go through each leaf.</param>
internal sealed record ModulePaths(List<int> One, BigInteger Count, BigInteger[] ThroughLeaves);
