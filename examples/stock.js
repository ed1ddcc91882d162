// A bakery's shelves. Prices are in cents.
const products = [
  { name: "rye loaf", price: 420, inStock: 6 },
  { name: "croissant", price: 180, inStock: 24 },
  { name: "plum tart", price: 350, inStock: 4 },
];

let lastTicket = 0;

export function findProduct(name) {
  for (const product of products) {
    if (product.name === name) return product;
  }
  return null;
}

export async function reserve(lines) {
  await new Promise((resolve) => setTimeout(resolve, 10));
  for (const line of lines) {
    line.product.inStock -= line.quantity;
  }
  lastTicket += 1;
  return { ticket: lastTicket, pickup: new Date() };
}
