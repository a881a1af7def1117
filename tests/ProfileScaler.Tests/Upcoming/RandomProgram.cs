namespace ProfileScaler.Tests.Upcoming;

/// <summary>
/// Random methods, which can be edited at random. Each decision tests bits of the input that no other decision on its
/// path does, and the program runs on every input. So an unchanged decision truly goes as it did, whatever the edits.
/// </summary>
internal sealed class RandomProgram
{
    /// <summary>
    /// The methods test the low bits, and each of the helpers that they call tests one of the others.
    /// </summary>
    private const int MethodBits = 9;

    private const int Helpers = 2;

    private readonly Random random;
    private readonly List<Method> methods;
    private int lastNumber = 100;

    public RandomProgram(int seed, int count)
    {
        random = new Random(seed);
        methods = [.. Enumerable.Range(0, count).Select(_ => new Method([]))];
        foreach (var method in methods)
        {
            method.Body.AddRange(Block(method, depth: 0, inLoop: false));
        }
    }

    private enum Kind
    {
        Add,
        Call,
        Return,
        If,
        Switch,
        Loop,
    }

    public void Edit()
    {
        foreach (var method in methods)
        {
            for (var edits = random.Next(1, 3); edits > 0; edits--)
            {
                var blocks = BlocksIn(method.Body, inLoop: false).ToList();
                var (block, inLoop) = blocks[random.Next(blocks.Count)];
                EditBlock(method, block, inLoop);
            }
        }
    }

    public string Source()
    {
        var calls = methods.Index().Select(each => $"M{each.Index}(n);");
        var helpers = Enumerable
            .Range(0, Helpers)
            .Select(helper =>
                $"static void H{helper}(int n) {{\nif ((n & {1 << (MethodBits + helper)}) != 0)\nt += 7;\n}}"
            );
        string[] lines =
        [
            $"for (var n = 0; n < {1 << (MethodBits + Helpers)}; n++) P.Serve(n);",
            "static class P {",
            "static int t;",
            "public static void Serve(int n) {",
            .. calls,
            "}",
            .. helpers,
            .. methods.Index().Select(each => $"static void M{each.Index}(int n) {Braced(each.Item.Body)}"),
            "}",
        ];
        return string.Join('\n', lines);
    }

    private static IEnumerable<(List<Node> Block, bool InLoop)> BlocksIn(List<Node> block, bool inLoop) =>
        block
            .SelectMany(node => node.Blocks.SelectMany(inner => BlocksIn(inner, inLoop || node.Kind == Kind.Loop)))
            .Prepend((block, inLoop));

    private static string Braced(List<Node> block) => $"{{\n{string.Concat(block.Select(TextOf))}}}\n";

    private static string TextOf(Node node) =>
        node.Kind switch
        {
            Kind.Add => $"t += {node.Number};\n",
            Kind.Call => $"H{node.Number}(n);\n",
            Kind.Return => $"{{ t += {node.Number};\nreturn; }}\n",
            Kind.If when node.Blocks[1].Count == 0 => $"if ({node.Test})\n{Braced(node.Blocks[0])}",
            Kind.If => $"if ({node.Test})\n{Braced(node.Blocks[0])}else\n{Braced(node.Blocks[1])}",
            Kind.Switch => $"switch ({node.Test})\n{{\ncase 0:\n{Braced(node.Blocks[0])}break;\n"
                + $"case {node.Number}:\n{Braced(node.Blocks[1])}break;\n}}\n",
            _ => $"for (var i{node.Number} = 0; i{node.Number} < 3; i{node.Number}++)\n{Braced(node.Blocks[0])}",
        };

    private List<Node> Block(Method method, int depth, bool inLoop) =>
        [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => NewNode(method, depth, inLoop))];

    private Node NewNode(Method method, int depth, bool inLoop)
    {
        // Inner decisions leave two bits over, for the outer ones and the edits.
        var canDecide = depth < 3 && method.Bits + 2 <= MethodBits - (depth == 0 ? 0 : 2);
        List<Node> Inner(bool loops = false) => Block(method, depth + 1, inLoop || loops);
        return random.Next(10) switch
        {
            < 3 when canDecide => new Node(Kind.If, 0, NewTest(method), [Inner(), random.Next(2) == 0 ? [] : Inner()]),
            3 when canDecide => new Node(Kind.Switch, 1, $"(n >> {method.TakeBits(2)}) & 3", [Inner(), Inner()]),
            4 when depth < 2 => new Node(Kind.Loop, ++lastNumber, "", [Inner(loops: true)]),
            5 => new Node(Kind.Call, random.Next(Helpers), "", []),
            6 when depth > 0 && !inLoop => new Node(Kind.Return, ++lastNumber, "", []),
            _ => new Node(Kind.Add, ++lastNumber, "", []),
        };
    }

    /// <summary>
    /// A test of two bits holds for one input in four, so its outcomes cannot be mistaken for each other.
    /// </summary>
    private static string NewTest(Method method) => $"(n & {3 << method.TakeBits(2)}) == 0";

    private void EditBlock(Method method, List<Node> block, bool inLoop)
    {
        var at = random.Next(Math.Max(1, block.Count));
        var node = block.ElementAtOrDefault(at);
        switch (random.Next(7), node)
        {
            case (0, not null):
                block.RemoveAt(at);
                break;
            case (1, { Kind: Kind.If }):
                string[] tests =
                [
                    $"!({node.Test})",
                    $"{node.Test} && {NewTest(method)}",
                    $"{NewTest(method)} || {node.Test}",
                ];
                block[at] = node with { Test = tests[random.Next(tests.Length)] };
                break;
            case (1, { Kind: Kind.Switch }):
                block[at] = node with { Number = 2 };
                break;
            case (2, { Kind: Kind.If or Kind.Switch }):
                block[at] = node with { Blocks = [node.Blocks[1], node.Blocks[0]] };
                break;
            case (3, { Blocks.Count: > 0 }):
                block.RemoveAt(at);
                block.InsertRange(at, node.Blocks[0]);
                break;
            case (4, not null):
                block.RemoveAt(at);
                block.Insert(random.Next(block.Count + 1), node);
                break;
            case (5, { Kind: Kind.Add }):
                block[at] = node with { Number = ++lastNumber };
                break;
            default:
                block.Insert(at, NewNode(method, depth: random.Next(2), inLoop));
                break;
        }
    }

    private sealed record Node(Kind Kind, int Number, string Test, List<List<Node>> Blocks);

    private sealed record Method(List<Node> Body)
    {
        public int Bits { get; private set; }

        public int TakeBits(int count)
        {
            Bits += count;
            return Bits - count;
        }
    }
}
