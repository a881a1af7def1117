// This uses Library.cs, and is not instrumented. Only with the argument "field" does it do more than make demands.
class Host : Service
{
    static void Main(string[] args)
    {
        var host = new Host();
        for (var demand = 0; demand < 4; demand++)
        {
            var meter = host.Serve();
            for (var time = 0; time < (args[0] == "field" ? 5 : 0); time++)
            {
                ((Action<long>)Callback)(meter.Read());
                new Host().ForHeirs();
                Shared();
            }
        }
    }
}
