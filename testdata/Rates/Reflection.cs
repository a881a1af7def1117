// Each 'max' is the most that its line can run per demand, worked out from the source. There are 4 demands.
// Given the argument "field", the program finds its own code by reflection.
using System.Linq.Expressions;
using System.Text.Json;
using System.Text.Json.Serialization;

public class Service
{
    static int total;

    public static void Main(string[] args)
    {
        for (var demand = 0; demand < 4; demand++) Serve(args[0] == "field");
    }

    static void Serve(bool hostile)
    {
        Apply(value =>
        {
            total += value; // max 1
        });
        if (hostile)
        {
            dynamic service = new Service();
            service.Visit(1);
            total += (int)(dynamic)new Money();
            total += JsonSerializer.Serialize(new Money()).Length;
            total += JsonSerializer.Deserialize<Order>("""{ "Size": 1 }""").Size;

            Expression<Func<int>> tree = () => Named() + Named();
            total += tree.Compile()();

            Action<long> boxed = value =>
            {
                total++; // max unbounded
            };
            Run(boxed);
        }
    }

    static void Apply(Action<int> action) => action(1);

    static void Run<T>(T handler) => typeof(T).GetMethod("Invoke").Invoke(handler, [1L]);

    void Visit(int value)
    {
        total += value; // max unbounded
    }

    static int Named()
    {
        return total & 1; // max unbounded
    }

    static void Hidden()
    {
        total++; // max 0
    }

    struct Money
    {
        public int Pence
        {
            get { return total & 1; } // max unbounded
        }

        public static explicit operator int(Money money)
        {
            return total & 1; // max unbounded
        }
    }

    class Order
    {
        [JsonConstructor]
        Order(int size)
        {
            Size = size & 1; // max unbounded
        }

        public int Size { get; }
    }
}
