using System.Numerics;

namespace ProfileScaler.Reliability.Systems;

/// <summary>
/// Puts together the numbers of shortest success paths in each module, to give those of the whole system. A success
/// path is a set of components whose working keeps the system working. The counts guide a test plan, and no bound.
/// </summary>
/// <param name="nodeCount">The number of nodes in the whole tree.</param>
internal sealed class PathCounts(int nodeCount)
{
    /// <summary>For a module's root, the number of its shortest paths. A component has one, which is itself.</summary>
    private readonly BigInteger[] pathsOf = [.. Enumerable.Repeat(BigInteger.One, nodeCount)];

    /// <summary>For a leaf of a module, how many of that module's shortest paths go through it.</summary>
    private readonly BigInteger[] throughWithinModule = new BigInteger[nodeCount];

    /// <summary>How many paths each leaf of a module stands for. Its inner modules must have been recorded.</summary>
    public BigInteger[] PathsOfLeaves(TreeModule module) => Array.ConvertAll(module.Leaves, node => pathsOf[node]);

    public void Record(TreeModule module, ModulePaths paths)
    {
        pathsOf[module.Root] = paths.Count;
        for (var leaf = 0; leaf < module.Leaves.Length; leaf++)
        {
            throughWithinModule[module.Leaves[leaf]] = paths.ThroughLeaves[leaf];
        }
    }

    /// <summary>The number of the whole system's shortest paths through each component and each module.</summary>
    /// <param name="modules">All the modules, each after those inside it, and all recorded.</param>
    public BigInteger[] ThroughEachNode(TreeModule[] modules)
    {
        var through = new BigInteger[nodeCount];
        var top = modules[^1].Root;
        through[top] = pathsOf[top];
        foreach (var module in Enumerable.Reverse(modules))
        {
            // Every path of a module extends to a path of the whole system in the same number of ways.
            var extensions = through[module.Root] / pathsOf[module.Root];
            foreach (var node in module.Leaves)
            {
                through[node] = throughWithinModule[node] * extensions;
            }
        }

        return through;
    }
}
