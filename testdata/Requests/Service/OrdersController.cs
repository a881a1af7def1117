#if CONTROLLERS
using Microsoft.AspNetCore.Mvc;
using Service.Logic;

namespace Service;

[ApiController]
[Route("orders")]
public class OrdersController : ControllerBase
{
    [HttpGet("{count}")]
    public async Task<int> Get(int count) => await Work.Steps(count);

    [HttpDelete]
    public int Cancel() => 0;
}
#endif
