using System.Numerics;

namespace ProfileScaler.Reliability.Systems;

/// <summary>
/// Finds and counts a module's shortest success paths in its decision diagram. A success path is a route from the root
/// to <see cref="DecisionDiagram.Works"/>. It "uses" the leaves that it needs to work and "skips" those that may fail,
/// and its length is the number of components in the leaves that it uses.
/// </summary>
internal sealed class DiagramPaths
{
    private readonly DecisionDiagram diagram;
    private readonly long[] leafLengths;
    private readonly BigInteger[] pathsOfLeaves;

    /// <summary>The length of the shortest route from each node to the end where the module works.</summary>
    private readonly long[] distance;

    /// <summary>The number of such routes from each node.</summary>
    private readonly BigInteger[] routesFrom;

    private DiagramPaths(DecisionDiagram diagram, long[] leafLengths, BigInteger[] pathsOfLeaves)
    {
        this.diagram = diagram;
        this.leafLengths = leafLengths;
        this.pathsOfLeaves = pathsOfLeaves;
        distance = new long[diagram.NodeCount];
        routesFrom = new BigInteger[diagram.NodeCount];
    }

    /// <summary>The shortest paths of a module, some of whose leaves may be modules with paths of their own.</summary>
    /// <param name="diagram">The module's diagram.</param>
    /// <param name="leafLengths">The number of components in a shortest path of each leaf.</param>
    /// <param name="pathsOfLeaves">The number of shortest paths of each leaf.</param>
    public static ModulePaths Find(DecisionDiagram diagram, long[] leafLengths, BigInteger[] pathsOfLeaves)
    {
        var paths = new DiagramPaths(diagram, leafLengths, pathsOfLeaves);
        paths.MeasureRoutes();
        return new ModulePaths(paths.OnePath(), paths.routesFrom[diagram.Root], paths.CountThroughLeaves());
    }

    /// <summary>Fills in the distances and the numbers of routes, from the ends up to the root.</summary>
    private void MeasureRoutes()
    {
        distance[DecisionDiagram.Works] = 0;
        distance[DecisionDiagram.Fails] = long.MaxValue;
        routesFrom[DecisionDiagram.Works] = 1;
        for (var node = DecisionDiagram.FirstBranch; node < diagram.NodeCount; node++)
        {
            var (leaf, ifWorking, ifFailed) = diagram[node];
            distance[node] = Math.Min(DistanceIfSkipped(node), DistanceIfUsed(node));
            if (IsShortestToUse(node))
            {
                routesFrom[node] += pathsOfLeaves[leaf] * routesFrom[ifWorking];
            }

            if (IsShortestToSkip(node))
            {
                routesFrom[node] += routesFrom[ifFailed];
            }
        }
    }

    /// <summary>The paths that use a leaf at a node are the routes to that node times the routes on from it.</summary>
    private BigInteger[] CountThroughLeaves()
    {
        var through = new BigInteger[leafLengths.Length];
        var routesTo = new BigInteger[diagram.NodeCount];
        routesTo[diagram.Root] = 1;
        for (var node = diagram.Root; node >= DecisionDiagram.FirstBranch; node--)
        {
            var (leaf, ifWorking, ifFailed) = diagram[node];
            if (IsShortestToUse(node))
            {
                var routesUsingLeaf = routesTo[node] * pathsOfLeaves[leaf];
                through[leaf] += routesUsingLeaf * routesFrom[ifWorking];
                routesTo[ifWorking] += routesUsingLeaf;
            }

            if (IsShortestToSkip(node))
            {
                routesTo[ifFailed] += routesTo[node];
            }
        }

        return through;
    }

    private List<int> OnePath()
    {
        List<int> usedLeaves = [];
        var node = diagram.Root;
        while (node >= DecisionDiagram.FirstBranch)
        {
            var (leaf, ifWorking, ifFailed) = diagram[node];
            if (IsShortestToUse(node))
            {
                usedLeaves.Add(leaf);
                node = ifWorking;
            }
            else
            {
                node = ifFailed;
            }
        }

        return usedLeaves;
    }

    // This sum cannot overflow. In a coherent tree, a leaf's working never leads straight to the module's failure.
    private long DistanceIfUsed(int node) => leafLengths[diagram[node].Leaf] + distance[diagram[node].IfWorking];

    private long DistanceIfSkipped(int node) => distance[diagram[node].IfFailed];

    private bool IsShortestToUse(int node) => DistanceIfUsed(node) == distance[node];

    private bool IsShortestToSkip(int node) => DistanceIfSkipped(node) == distance[node];
}
